#pragma once

template <typename T> T twice(T value)
{
    T result = value + value; // @twice
    return result; // @twice-return
}

template <typename T> T neverUsed(T value)
{
    return value; // @never
}
