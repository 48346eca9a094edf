#pragma once

extern "C" unsigned long __belay_multiply_high(unsigned long left, unsigned long right);

namespace std {
// A number from 0 to `highest`, drawn as libstdc++ 12 draws it.
template <class Engine> unsigned long __uniform_up_to(Engine& engine, unsigned long highest)
{
    constexpr unsigned long lowestDrawn = Engine::min(), spread = Engine::max() - lowestDrawn;
    if (highest == spread) return engine() - lowestDrawn;
    unsigned long count = highest + 1;
    if (highest > spread) {
        for (;;) {
            unsigned long upper = (spread + 1) * std::__uniform_up_to(engine, highest / (spread + 1));
            unsigned long value = upper + (engine() - lowestDrawn);
            if (value <= highest && value >= upper) return value;
        }
    }
    // With a whole 32 or 64 bits, the result is the high half of a product; a low half that would bias it is redrawn.
    if constexpr (spread == 0xffffffff) {
        for (unsigned size = count;;) {
            unsigned drawn = engine(), low = drawn * size;
            if (low >= size || low >= (0 - size) % size) return (drawn * count) >> 32;
        }
    } else if constexpr (spread == ~0UL) {
        for (;;) {
            unsigned long drawn = engine();
            if (drawn * count >= (0 - count) % count) return __belay_multiply_high(drawn, count);
        }
    } else {
        for (unsigned long bucket = spread / count;;) {
            unsigned long drawn = engine() - lowestDrawn;
            if (drawn < count * bucket) return drawn / bucket;
        }
    }
}
}
