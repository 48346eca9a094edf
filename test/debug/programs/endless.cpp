int main()
{
    bool goesOn = true;
    unsigned rounds = 0;
    while (goesOn) rounds++; // @loop
    return 7;
}
