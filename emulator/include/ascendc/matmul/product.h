// What a Matmul object remembers, and how it walks its result. The emulator multiplies whole matrices at once, so
// nothing passes through L1 or L0.
#pragma once
#include "config.h"

namespace __belay {
// In the order of MATMUL_STEPS in the emulator.
enum MatmulStep { MULTIPLY, TAKE_RESULT, TAKE_WORKSPACE };
}

extern "C" {
// A client is a vector core that has its block's cube core multiply for it.
void __belay_cube_become_client();
void __belay_cube_check_matmul(bool isClient, __belay::MatmulStep step, bool hasTiling, bool hasA, bool hasB, bool hasResult,
                               bool hasWorkspace, int32_t m, int32_t n, int32_t k, int32_t baseM, int32_t baseN);
// The sums wait under `key` until they are stored.
void __belay_cube_multiply(bool isClient, const __belay::Matrix& a, const __belay::Matrix& b, const __belay::Matrix& bias,
                           const void* key, bool accumulates);
void __belay_cube_store(bool isClient, const __belay::Matrix& dst, const __belay::Conversion& conversion, const void* key,
                        int32_t firstRow, int32_t firstColumn, bool isLast);
void __belay_cube_stage(const __belay::Matrix& src, uint8_t** copy);
}

namespace __belay {
// What the template arguments say about one of the matrices.
struct MatmulForm {
    int32_t type, c0;
    AscendC::TPosition position;
    CubeFormat format;
    LayoutMode layout;
};

template <typename Type> constexpr MatmulForm formOf()
{
    return {BELAY_TYPE(typename Type::T), c0Of<typename Type::T>, Type::pos, Type::format, Type::layout};
}

struct MatmulInput {
    GlobalTensor<uint8_t> global;
    LocalTensor<uint8_t> local;
    bool isSet = false, isGlobal = false, isTransposed = false;
    // A matrix in UB or L1 holds only this core's part.
    bool isPart = false;

    template <typename T> void set(const GlobalTensor<T>& tensor, bool transposes, bool)
    {
        global.address_ = (uint8_t*)tensor.address_;
        isSet = isGlobal = true;
        isPart = false;
        isTransposed = transposes;
    }
    // A client sends UB data to the cube core at once, so the kernel may reuse the buffer.
    template <typename T> void set(const LocalTensor<T>& tensor, bool transposes, bool isClient)
    {
        local.address_ = tensor.address_;
        isSet = isPart = true;
        isTransposed = transposes;
        isGlobal = isClient && tensor.GetPosition() != int32_t(AscendC::TPosition::TSCM);
        if (isGlobal) __belay_cube_stage(matrixIn(local).shaped(1, local.GetSize(), {}), &global.address_);
    }
    Matrix place(int32_t type) const
    {
        if (isGlobal) return {&global, 0, type, true};
        return {&local, 0, type, false};
    }
};

// The axes of a batch in the layouts BSNGD and SBNGD.
struct BatchAxes { int32_t b, s, n, g, d; };

struct MatmulProduct {
    MatmulForm formA, formB, formC, formBias;
    bool isClient, isBiasBatch, splitsChannels;
    TCubeTiling tiling;
    MatmulInput a, b, bias;
    bool hasTiling = false, isAsynchronous = false;
    int32_t widthC = 0, batchA = 0, batchB = 0;
    // How many base blocks Iterate has given, and how many GetTensorC has taken since an asynchronous one.
    int32_t iterated = 0, taken = 0;
    bool hasResult = false;
    Conversion::Scaling scaling = Conversion::NONE;
    uint64_t factor = 0;
    GlobalTensor<uint64_t> factors;
    GlobalTensor<uint8_t> workspace;

    // A client's cube core only serves, and a vector core ignores a Matmul that is not a client.
    bool isIdle() const { return isClient ? ASCEND_IS_AIC : ASCEND_IS_AIV; }

    bool isReadyFor(MatmulStep step) const
    {
        const TCubeTiling& t = tiling;
        __belay_cube_check_matmul(isClient, step, hasTiling, a.isSet, b.isSet, hasResult, workspace.address_ != nullptr,
                                  t.singleCoreM, t.singleCoreN, t.singleCoreK, t.baseM, t.baseN);
        if (!hasTiling || !a.isSet || !b.isSet || t.baseM <= 0 || t.baseN <= 0 || (step != MULTIPLY && !hasResult)) return false;
        return t.singleCoreM > 0 && t.singleCoreN > 0 && t.singleCoreK >= 0;
    }

    void restart() { iterated = 0; }

    // `height` and `width` are those of the whole matrix as it lies in memory.
    static Matrix laidOut(const MatmulInput& input, const MatmulForm& form, int32_t rows, int32_t columns, int32_t height,
                          int32_t width, int32_t heightUnit)
    {
        if (input.isPart) {
            height = rows;
            width = form.format == CubeFormat::ND_ALIGN ? roundedUp(columns, form.c0) : columns;
        }
        const Matrix place = input.place(form.type);
        if (form.format == CubeFormat::NZ) return nz(place, rows, columns, form.c0, roundedUp(height, heightUnit));
        return place.shaped(rows, columns, {width});
    }
    Matrix matrixA(bool isBatch = false) const
    {
        const int32_t m = tiling.singleCoreM, k = tiling.singleCoreK;
        const int32_t wholeM = isBatch ? m : tiling.M, wholeK = isBatch ? k : tiling.Ka;
        if (formA.format == CubeFormat::VECTOR) return a.place(formA.type).shaped(m, k, {0});
        if (a.isTransposed) return laidOut(a, formA, k, m, wholeK, wholeM, depthUnit(a, formA)).transposed();
        return laidOut(a, formA, m, k, wholeM, wholeK, 16);
    }
    Matrix matrixB(bool isBatch = false) const
    {
        const int32_t n = tiling.singleCoreN, k = tiling.singleCoreK;
        const int32_t wholeN = isBatch ? n : tiling.N, wholeK = isBatch ? k : tiling.Kb;
        if (b.isTransposed) return laidOut(b, formB, n, k, wholeN, wholeK, 16).transposed();
        return laidOut(b, formB, k, n, wholeK, wholeN, depthUnit(b, formB));
    }
    static int32_t depthUnit(const MatmulInput& input, const MatmulForm& form)
    {
        return form.position == AscendC::TPosition::TSCM && form.c0 > 16 ? form.c0 : 16;
    }
    Matrix biasFrom(int64_t firstColumn, int32_t rows, int32_t columns) const
    {
        if (!bias.isSet) return {};
        return bias.place(formBias.type).shaped(rows, columns, {0}).from(0, firstColumn);
    }

    MatrixOffset blockAt(int32_t index) const
    {
        const TCubeTiling& t = tiling;
        const bool isNFirst = t.iterateOrder == 1;
        const int32_t countM = blocksOf(t.singleCoreM, t.baseM), countN = blocksOf(t.singleCoreN, t.baseN);
        // It sweeps along one axis with a band that is stepM or stepN blocks wide.
        const int32_t length = isNFirst ? countN : countM, across = isNFirst ? countM : countN;
        const int32_t step = AscendC::Std::max(isNFirst ? t.stepM : t.stepN, 1);
        const int32_t band = index / (step * length) * step, inBand = index % (step * length);
        const int32_t width = AscendC::Std::max(AscendC::Std::min(step, across - band), 1);
        const int32_t along = inBand / width, aside = band + inBand % width;
        const int32_t row = (isNFirst ? aside : along) * t.baseM, column = (isNFirst ? along : aside) * t.baseN;
        return {row * t.N + column, row, column, AscendC::Std::min(t.baseM, t.singleCoreM - row),
                AscendC::Std::min(t.baseN, t.singleCoreN - column)};
    }
    MatrixOffset whole() const { return {0, 0, 0, tiling.singleCoreM, tiling.singleCoreN}; }
    int32_t blockCount() const { return blocksOf(tiling.singleCoreM, tiling.baseM) * blocksOf(tiling.singleCoreN, tiling.baseN); }

    void multiply(const MatrixOffset& block, bool accumulates) const
    {
        Matrix left = matrixA().from(block.row, 0), right = matrixB().from(0, block.col);
        left.rows = block.height;
        right.columns = block.width;
        __belay_cube_multiply(isClient, left, right, biasFrom(block.col, block.height, block.width), this, accumulates);
    }

    Conversion conversionOf(int32_t firstColumn, int32_t columns, int32_t atomic) const
    {
        const bool isQuantised = formC.c0 >= 32 || (formA.c0 >= 32 && formC.c0 == 16);
        Conversion conversion = {factor, isQuantised ? scaling : Conversion::NONE, false, atomic != 0 || isClient ? atomic : -1};
        if (isQuantised && factors.address_) conversion.factors = matrixIn(factors, firstColumn).shaped(1, columns, {});
        return conversion;
    }

    // A sequential write packs the block by itself; any other puts it in its place in C.
    Matrix target(const Matrix& place, const MatrixOffset& block, bool isSequential) const
    {
        if (formC.format == CubeFormat::NZ) {
            const int32_t strip = splitsChannels ? 8 : formC.c0 < 16 ? 16 : formC.c0;
            if (isSequential) return nz(place, block.height, block.width, strip, roundedUp(block.height, 16));
            return nz(place, block.height, block.width, strip, splitsChannels ? roundedUp(tiling.M, 16) : tiling.M).from(block.row, block.col);
        }
        if (isSequential) return place.shaped(block.height, block.width, {block.width});
        const int32_t width = roundedUp(widthC ? widthC : tiling.N, formC.format == CubeFormat::ND_ALIGN ? formC.c0 : 1);
        return place.shaped(block.height, block.width, {width}).from(block.row, block.col);
    }

    // `isOfWhole` when the sums cover all of this core's part, and not just the block.
    void store(const Matrix& place, const MatrixOffset& block, bool isOfWhole, int32_t atomic, bool isSequential, bool isLast = false) const
    {
        __belay_cube_store(isClient, target(place, block, isSequential), conversionOf(block.col, block.width, atomic), this,
                           isOfWhole ? block.row : 0, isOfWhole ? block.col : 0, isLast);
    }

    // What a client does next follows all that it has asked for.
    void wait() const
    {
        if (isClient) __belay_order_pipes(PIPE_FIX, PIPE_ALL);
    }

    Matrix inWorkspace(int64_t offset) const { return {&workspace, offset, formC.type, true}; }

    bool iterate(bool isSynchronous, bool accumulates)
    {
        hasResult = true;
        if (!isReadyFor(MULTIPLY) || isIdle() || iterated >= blockCount()) return false;
        const int32_t index = iterated++;
        isAsynchronous = isClient && !isSynchronous;
        if (!isAsynchronous) {
            multiply(blockAt(index), accumulates);
        } else if (index == 0) {
            // One asynchronous call starts all the blocks.
            taken = 0;
            multiply(whole(), accumulates);
            if (formC.position == AscendC::TPosition::GM || !workspace.address_) return true;
            for (int32_t block = 0; block < blockCount(); block++) {
                store(inWorkspace(int64_t(block) * tiling.baseM * tiling.baseN), blockAt(block), true, 0, true);
            }
        }
        return true;
    }

    void take(const Matrix& place, int32_t atomic, bool isSequential, bool advances = true)
    {
        if (!isReadyFor(isAsynchronous && !place.isGlobal ? TAKE_WORKSPACE : TAKE_RESULT)) return;
        const int32_t index = isAsynchronous ? taken : AscendC::Std::max(iterated - 1, 0);
        if (index >= blockCount()) return;
        taken += advances;
        store(place, blockAt(index), isAsynchronous, atomic, isSequential || (isAsynchronous && !place.isGlobal));
    }

    // Where the next results lie in the workspace.
    int64_t takeFromWorkspace(int64_t count)
    {
        isReadyFor(TAKE_WORKSPACE);
        wait();
        return count * taken++;
    }

    void iterateAll(const Matrix& place, int32_t atomic, bool isSequential)
    {
        if (!isReadyFor(MULTIPLY)) return;
        multiply(whole(), false);
        if (!isSequential) return store(place, whole(), true, atomic, false, true);
        // Each block is packed at the start of the tensor, as by GetTensorC.
        for (int32_t index = 0; index < blockCount(); index++) store(place, blockAt(index), true, atomic, true);
    }

    // Matrix number `index` of a batch. `stored` is the first one, as it lies in memory.
    static Matrix inBatch(Matrix stored, const MatmulForm& form, const BatchAxes& axes, int32_t index, int64_t stride)
    {
        const int32_t heads = AscendC::Std::max(axes.n * axes.g, 1);
        if (form.layout == LayoutMode::BSNGD) {
            stored.row.stride = heads * axes.d;
            stored.offset += (int64_t(index / heads) * axes.s * heads + index % heads) * axes.d;
        } else if (form.layout == LayoutMode::SBNGD) {
            stored.row.stride = axes.b * heads * axes.d;
            stored.offset += int64_t(index) * axes.d;
        } else if (form.format == CubeFormat::NZ) {
            stored.offset += int64_t(index) * blocksOf(stored.columns, stored.column.blockLength) * stored.column.blockStride;
        } else {
            stored.offset += index * (stride ? stride : int64_t(stored.rows) * stored.row.stride);
        }
        return stored;
    }
    static Matrix inputInBatch(const Matrix& matrix, const MatmulInput& input, const MatmulForm& form, const BatchAxes& axes,
                               int32_t index, int64_t stride)
    {
        if (!input.isTransposed) return inBatch(matrix, form, axes, index, stride);
        return inBatch(matrix.transposed(), form, axes, index, stride).transposed();
    }
    // The side with fewer matrices is broadcast: along N it cycles, and along any other axis each one repeats.
    static int32_t broadcast(int32_t index, int32_t count, int32_t total, const BatchAxes& own, const BatchAxes& other)
    {
        const bool cycles = own.g == other.g && own.g > 1 && own.n == 1 && other.n > 1;
        return cycles ? index % count : index / (total / count);
    }

    // Returns how many elements the results take up.
    int64_t iterateBatch(const Matrix& place, int32_t round, bool accumulates, int32_t atomic, uint32_t strideA, uint32_t strideB)
    {
        if (!isReadyFor(MULTIPLY) || batchA < 1 || batchB < 1) return 0;
        const TCubeTiling& t = tiling;
        const BatchAxes axesA = {t.ALayoutInfoB, t.ALayoutInfoS, t.ALayoutInfoN, t.ALayoutInfoG, t.ALayoutInfoD};
        const BatchAxes axesB = {t.BLayoutInfoB, t.BLayoutInfoS, t.BLayoutInfoN, t.BLayoutInfoG, t.BLayoutInfoD};
        const BatchAxes axesC = {t.CLayoutInfoB, t.CLayoutInfoS1, t.CLayoutInfoN, t.CLayoutInfoG, t.CLayoutInfoS2};
        const int32_t m = t.singleCoreM, n = t.singleCoreN, total = AscendC::Std::max(batchA, batchB);
        // With no G axis in C, the products along it are summed.
        const bool isReduced = formC.layout != LayoutMode::NORMAL && axesC.g == 1;
        const int32_t group = isReduced ? AscendC::Std::min(total, AscendC::Std::max(AscendC::Std::max(axesA.g, axesB.g), 1)) : 1;
        Matrix first = target(place, whole(), true);
        if (formC.format == CubeFormat::ND_ALIGN) first.row.stride = roundedUp(n, formC.c0);
        for (int32_t index = 0; index < total; index++) {
            const int32_t result = index / group;
            const char* key = (const char*)this + result % sizeof(*this);
            const int32_t indexA = round * batchA + broadcast(index, batchA, total, axesA, axesB);
            const int32_t indexB = round * batchB + broadcast(index, batchB, total, axesB, axesA);
            __belay_cube_multiply(isClient, inputInBatch(matrixA(true), a, formA, axesA, indexA, strideA),
                                  inputInBatch(matrixB(true), b, formB, axesB, indexB, strideB),
                                  biasFrom(isBiasBatch ? int64_t(round * total / group + result) * n : 0, m, n), key,
                                  accumulates || index % group != 0);
            if (index % group != group - 1) continue;
            __belay_cube_store(isClient, inBatch(first, formC, axesC, result, 0), conversionOf(0, n, atomic), key, 0, 0, false);
        }
        return int64_t(total / group) * m * n;
    }
};
}
