#include <cstdio>
#include <cstdlib>
#include "acl/acl.h"
#include "shapes_elsewhere.h"

int main(int count, char** words)
{
    uint32_t devices = 0;
    aclInit(nullptr);
    aclrtGetDeviceCount(&devices);
    printf("%s %s %d %d %s %u\n", words[count - 1], getenv("GREETING"), ANSWER, ELSEWHERE, aclrtGetSocName(), devices);
    FILE* log = fopen("log.txt", "a"); // @open
    fputs("once\n", log);
    fclose(log);
    fflush(stdout);
    aclFinalize(); // @done
    return 4;
}
