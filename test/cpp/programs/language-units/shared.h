#ifndef SHARED_H
#define SHARED_H

extern int total;
extern const char* const names[];
inline int sharedCount = 0;
static int privateCount = 0;
inline int NextTicket() { static int ticket = 100; return ticket++; }
template <class T> struct Registry { static int size; };
template <class T> int Registry<T>::size = 0;
template <class T> T Halve(T value);

struct Opaque;
Opaque* Open(int value);
int Read(const Opaque* handle);
extern "C" int PlainC(int value);
int Overloaded(int value);
int Overloaded(double value);
int (*OtherHelper())();
void Touch();

namespace shapes {
class Shape {
public:
    static Shape* Create();
    virtual ~Shape();
    virtual int Corners() const;
};
struct Failure { int code; };
void Fail();
}
#endif
