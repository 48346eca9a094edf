#pragma once
#include <ios>

extern "C" int __belay_peek(FILE* file);

namespace std {
// A stream buffer on a FILE*, which it does not own.
class __stdio_buffer : public streambuf {
public:
    explicit __stdio_buffer(FILE* target) : file(target) {}

protected:
    FILE* file;

    int underflow() override { return file ? __belay_peek(file) : EOF; }
    int uflow() override { return lastRead = file ? ::fgetc(file) : EOF; }
    int pbackfail(int) override { return file ? ::ungetc(std::exchange(lastRead, EOF), file) : EOF; }
    streamsize xsgetn(char* to, streamsize size) override
    {
        streamsize done = file ? ::fread(to, 1, size, file) : 0;
        if (done > 0) lastRead = (unsigned char)to[done - 1];
        return done;
    }
    streamsize xsputn(const char* from, streamsize size) override { return file ? ::fwrite(from, 1, size, file) : 0; }
    streampos seekoff(streamoff offset, int origin, int) override { return file && ::fseek(file, offset, origin) == 0 ? ::ftell(file) : -1; }

private:
    int lastRead = EOF;
};
}
