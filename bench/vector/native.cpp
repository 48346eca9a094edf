// The workloads of kernels.asc as plain C++. Without F16C, the compiler converts _Float16 in software.
#include <algorithm>
#include <string>
#include <vector>
#include "workloads.h"

template <typename T> void add(const T* x, const T* y, T* z, int count)
{
    for (int i = 0; i < count; i++) z[i] = x[i] + y[i];
}

void softmax(const _Float16* x, const _Float16*, _Float16* z, int count)
{
    std::vector<float> row(ROW);
    for (int start = 0; start < count; start += ROW) {
        float largest = -INFINITY, sum = 0;
        for (int i = 0; i < ROW; i++) largest = std::max(largest, row[i] = x[start + i]);
        for (float& value : row) sum += value = std::exp(value - largest);
        const float scale = 1 / sum;
        for (int i = 0; i < ROW; i++) z[start + i] = row[i] * scale;
    }
}

void rmsNorm(const _Float16* x, const _Float16* weights, _Float16* z, int count)
{
    std::vector<float> row(ROW);
    for (int start = 0; start < count; start += ROW) {
        float squares = 0;
        for (int i = 0; i < ROW; i++) row[i] = x[start + i], squares += row[i] * row[i];
        const float scale = 1 / std::sqrt(squares / ROW + EPSILON);
        for (int i = 0; i < ROW; i++) z[start + i] = row[i] * scale * float(weights[i]);
    }
}

template <typename T> int run(const char* name, int count, void (*work)(const T*, const T*, T*, int))
{
    std::vector<T> x(count);
    for (int i = 0; i < ROW; i++) x[i] = inputAt(i);
    for (int done = ROW; done < count; done *= 2) std::copy_n(x.begin(), done, x.begin() + done);
    std::vector<T> y = x, z = x;
    mark("start");
    work(x.data(), y.data(), z.data(), count);
    mark("stop");
    return verdict(name, z.back());
}

int main(int, char** argv)
{
    const std::string name = argv[1];
    if (name == "half") return run(argv[1], COUNT, add<_Float16>);
    if (name == "softmax") return run(argv[1], COUNT, softmax);
    if (name == "rms") return run(argv[1], COUNT, rmsNorm);
    return run(argv[1], COUNT, add<float>);
}
