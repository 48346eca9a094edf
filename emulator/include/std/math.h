#pragma once
#include <cmath>

using std::abs, std::sqrt, std::cbrt, std::exp, std::exp2, std::expm1, std::log, std::log2, std::log10, std::log1p;
using std::logb, std::sin, std::cos, std::tan, std::asin, std::acos, std::atan, std::sinh, std::cosh, std::tanh;
using std::asinh, std::acosh, std::atanh, std::erf, std::erfc, std::tgamma, std::lgamma, std::fabs, std::floor;
using std::ceil, std::trunc, std::round, std::rint, std::nearbyint, std::pow, std::atan2, std::hypot, std::fmod;
using std::remainder, std::fmin, std::fmax, std::fdim, std::copysign, std::nextafter, std::fma, std::ldexp;
using std::frexp, std::modf, std::signbit, std::fpclassify, std::isnormal;
