#include "shared.h"

int total = 5;
const char* const names[] = {"first", "second"};
struct Opaque { int value; };
static int Helper() { return 1; }
namespace {
struct Local : shapes::Shape { int Corners() const override { return 4; } };
}

template <class T> T Halve(T value) { return value / 2; }
template int Halve<int>(int);
template double Halve(double);
Opaque* Open(int value) { return new Opaque{value}; }
int Read(const Opaque* handle) { return handle->value; }
int PlainC(int value) { return value + Helper(); }
int Overloaded(int) { return 1; }
int Overloaded(double) { return 2; }
int (*OtherHelper())() { return Helper; }
void Touch() { total++, sharedCount++, privateCount++, Registry<int>::size++, NextTicket(); }

shapes::Shape* shapes::Shape::Create() { return new Local; }
namespace shapes {
Shape::~Shape() { total += 100; }
int Shape::Corners() const { return 0; }
void Fail() { throw Failure{9}; }
}
