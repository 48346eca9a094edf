// How a routine reaches the emulator: as one list of its tensors and numbers. See instructions/routines/routine.ts.
#pragma once
#include "tensor.h"

namespace __belay {
struct Argument {
    enum Kind : int32_t { ABSENT = -2, NUMBER };
    const void* tensor;
    double value;
    // A Kind, or the code of the tensor's type.
    int32_t type;

    Argument() : tensor(nullptr), value(0), type(ABSENT) {}
    Argument(double number) : tensor(nullptr), value(number), type(NUMBER) {}
    template <typename T> Argument(const AscendC::LocalTensor<T>& local) : tensor(&local), value(0), type(BELAY_TYPE(T)) {}
};
}

// What the latest routine that leaves numbers in a register left there.
extern "C" uint64_t __belay_routine_result(int index);

#define BELAY_ROUTINE(Name) extern "C" void __belay_routine_##Name(const ::__belay::Argument* arguments);
#define BELAY_RUN(Name, ...)                                                                                           \
    {                                                                                                                  \
        const ::__belay::Argument arguments[] = {__VA_ARGS__};                                                         \
        __belay_routine_##Name(arguments);                                                                             \
    }

// Most high-level APIs come twice: with a temporary buffer of the caller's, and without. FORM gets the parameter with
// its comma, or nothing, and the routine's argument.
#define BELAY_WITH_TMP() const LocalTensor<uint8_t>& sharedTmpBuffer,
#define BELAY_WITHOUT_TMP()
#define BELAY_BOTH_FORMS(FORM, ...)                                                                                    \
    FORM(BELAY_WITH_TMP, sharedTmpBuffer, __VA_ARGS__)                                                                 \
    FORM(BELAY_WITHOUT_TMP, {}, __VA_ARGS__)
