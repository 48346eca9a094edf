// The compiler gives `__int128` and `unsigned __int128` these classes.
#pragma once

template <bool IsSigned> struct alignas(16) __belay_int128 {
    using Word = unsigned long;
    using Self = __belay_int128;
    Word low, high;

    __belay_int128() = default;
    constexpr __belay_int128(Word low, Word high) : low(low), high(high) {}
    constexpr __belay_int128(__belay_int128<!IsSigned> other) : low(other.low), high(other.high) {}
    template <class T, class = decltype(T() % 1 ? 0 : 0), class = char[!__is_class(T) ? 1 : -1]>
    constexpr __belay_int128(T value) : low(Word(value)), high(value < 0 ? ~0UL : 0) {}
    template <class T, class = char[!__is_class(T) ? 1 : -1]> constexpr operator T() const
    {
        if constexpr (__is_same(T, bool)) return low || high;
        else if constexpr (T(0.5) == 0) return T(low);
        else return isNegative() ? -T(__belay_int128<false>(-*this)) : T(high * 0x1p64 + low);
    }
    constexpr bool isNegative() const { return IsSigned && long(high) < 0; }
    constexpr Self operator~() const { return {~low, ~high}; }
    constexpr Self operator-() const { return ~*this + 1; }
    constexpr Self operator<<(int count) const { return count == 0 ? *this : count < 64 ? Self(low << count, high << count | low >> (64 - count)) : Self(0, low << (count - 64)); }
    constexpr Self operator>>(int count) const
    {
        if (isNegative()) return ~(~*this >> count);
        return count == 0 ? *this : count < 64 ? Self(low >> count | high << (64 - count), high >> count) : Self(high >> (count - 64), 0);
    }

    friend constexpr bool operator==(Self left, Self right) { return left.low == right.low && left.high == right.high; }
    friend constexpr bool operator<(Self left, Self right)
    {
        if (left.isNegative() != right.isNegative()) return left.isNegative();
        return left.high != right.high ? left.high < right.high : left.low < right.low;
    }
    friend constexpr bool operator!=(Self left, Self right) { return !(left == right); }
    friend constexpr bool operator>(Self left, Self right) { return right < left; }
    friend constexpr bool operator<=(Self left, Self right) { return !(right < left); }
    friend constexpr bool operator>=(Self left, Self right) { return !(left < right); }
    friend constexpr Self operator&(Self left, Self right) { return {left.low & right.low, left.high & right.high}; }
    friend constexpr Self operator|(Self left, Self right) { return {left.low | right.low, left.high | right.high}; }
    friend constexpr Self operator^(Self left, Self right) { return {left.low ^ right.low, left.high ^ right.high}; }
    friend constexpr Self operator+(Self left, Self right) { return {left.low + right.low, left.high + right.high + (left.low + right.low < left.low)}; }
    friend constexpr Self operator-(Self left, Self right) { return left + -right; }
    friend constexpr Self operator*(Self left, Self right)
    {
        Word a = unsigned(left.low), b = left.low >> 32, c = unsigned(right.low), d = right.low >> 32;
        return Self(a * c, b * d + left.low * right.high + left.high * right.low) + (Self(a * d) << 32) + (Self(b * c) << 32);
    }
    friend constexpr Self operator/(Self left, Self right)
    {
        __belay_int128<false> rest = left.isNegative() ? -left : left, divisor = right.isNegative() ? -right : right;
        if (rest.high == 0 && divisor.high == 0) rest = rest.low / divisor.low;
        else {
            __belay_int128<false> quotient = 0;
            for (int bit = 127; bit >= 0; --bit) if (rest >> bit >= divisor) rest -= divisor << bit, quotient |= decltype(quotient)(1) << bit;
            rest = quotient;
        }
        return left.isNegative() != right.isNegative() ? -rest : rest;
    }
    friend constexpr Self operator%(Self left, Self right) { return left - left / right * right; }
    constexpr Self& operator++() { return *this += 1; }
    constexpr Self& operator--() { return *this -= 1; }

#define __BELAY_UPDATE(op) template <class T> constexpr Self& operator op##=(T other) { return *this = *this op other; }
    __BELAY_UPDATE(+) __BELAY_UPDATE(-) __BELAY_UPDATE(*) __BELAY_UPDATE(/) __BELAY_UPDATE(%)
    __BELAY_UPDATE(&) __BELAY_UPDATE(|) __BELAY_UPDATE(^) __BELAY_UPDATE(<<)
#undef __BELAY_UPDATE
    constexpr Self& operator>>=(int count) { return *this = *this >> count; }
};

using __int128_t = __belay_int128<true>;
using __uint128_t = __belay_int128<false>;
