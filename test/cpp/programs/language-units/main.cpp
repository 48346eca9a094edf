#include <cstdio>
#include "shared.h"
#include "shared.h"

static int Helper() { return 2; }
namespace {
struct Local : shapes::Shape { int Corners() const override { return 3; } };
}

int main()
{
    Touch();
    printf("%d %d %d %d %d %s\n", total, sharedCount, privateCount, Registry<int>::size, NextTicket(), names[1]);
    printf("%d %d %d %d %d %d %d %g\n", Read(Open(7)), PlainC(1), Overloaded(1), Overloaded(1.f), Helper(), OtherHelper()(), Halve(5), Halve(5.0));
    shapes::Shape *theirs = shapes::Shape::Create(), *ours = new Local;
    printf("%d %d\n", theirs->Corners(), ours->Corners());
    delete theirs;
    try { shapes::Fail(); } catch (const shapes::Failure& failure) { printf("%d %d\n", failure.code, total); }
}
