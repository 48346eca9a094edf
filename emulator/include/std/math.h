#pragma once
#include <cmath>

using std::abs; using std::sqrt; using std::cbrt; using std::exp; using std::exp2; using std::expm1; using std::log;
using std::log2; using std::log10; using std::log1p; using std::logb; using std::sin; using std::cos; using std::tan;
using std::asin; using std::acos; using std::atan; using std::sinh; using std::cosh; using std::tanh; using std::asinh;
using std::acosh; using std::atanh; using std::erf; using std::erfc; using std::tgamma; using std::lgamma;
using std::fabs; using std::floor; using std::ceil; using std::trunc; using std::round; using std::rint;
using std::nearbyint; using std::pow; using std::atan2; using std::hypot; using std::fmod; using std::remainder;
using std::fmin; using std::fmax; using std::fdim; using std::copysign; using std::nextafter; using std::fma;
using std::ldexp; using std::frexp; using std::modf; using std::signbit; using std::fpclassify; using std::isnormal;
