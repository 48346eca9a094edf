#include <cstdio>
#include <typeinfo>

struct Shape {
    int id = 1;
    Shape() { Describe(); }
    virtual ~Shape() { Describe(); }
    virtual double Area() const = 0;
    virtual void Describe() const { printf("shape "); }
    virtual Shape* Self() { return this; }
    virtual int Scaled(int by = 2) const { return by; }
    const char* Hidden() const { return "base"; }
    int Overloaded(int) const { return 1; }
};
struct Named {
    const char* name = "named";
    virtual ~Named() { printf("~named "); }
    virtual const char* Name() const { return name; }
};
class Square : public Shape, public Named {
protected:
    double side;
public:
    explicit Square(double length) : side(length) { Describe(); }
    ~Square() override { printf("~square "); }
    double Area() const override { return side * side; }
    void Describe() const override { printf("square%g ", side); }
    const char* Name() const override { return side > 2 ? "big" : Named::Name(); }
    Square* Self() override { return this; }
    int Scaled(int by = 3) const override { return 10 * by; }
    const char* Hidden() const { return "derived"; }
    using Shape::Overloaded;
    int Overloaded(const char*) const { return 2; }
    friend double SideOf(const Square& square) { return square.side; }
};
struct Cube final : Square { Cube() : Square(3) {} double Area() const override { return 6 * Square::Area(); } };
struct Left { int left = 1; };
struct Right { int right = 2; int Get() { return right; } };
struct Both : Left, Right { int own = 3; };
template <class Derived> struct Counter { int Twice() { return 2 * static_cast<Derived*>(this)->Once(); } };
struct Seven : Left, Counter<Seven> { int Once() { return 6 + left; } };

int main()
{
    Shape* shapes[] = {new Square(2), new Cube};
    for (Shape* shape : shapes) {
        Named* named = dynamic_cast<Named*>(shape);
        printf("\n%g %s %s %d %d %d", shape->Area(), named->Name(), shape->Hidden(), shape->Scaled(), dynamic_cast<Cube*>(named) != nullptr, typeid(*shape) == typeid(Cube));
    }
    Square& square = static_cast<Square&>(*shapes[0]);
    double (Shape::*area)() const = &Shape::Area;
    printf("\n%s %d %d %g %g\n", square.Hidden(), square.Overloaded(0), square.Overloaded(""), SideOf(*square.Self()), (shapes[1]->*area)());
    delete shapes[0];
    delete static_cast<Named*>(static_cast<Square*>(shapes[1]));
    Both both, *none = nullptr;
    Right *right = &both, sliced = both, *stillNone = none;
    right->right = 20;
    printf("\n%ld %d %d %d %d %d %d\n", (char*)right - (char*)&both, both.Get(), sliced.right, static_cast<Both*>(right)->own, stillNone == nullptr, right == &both, Seven().Twice());
}
