int main()
{
    return missing + 1; // @mistake
}
