#include <bits/stdc++.h>
#include <charconv>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
using namespace std;

template <class Range> void Show(const Range& range)
{
    for (const auto& item : range) cout << item << ' ';
    cout << '\n';
}

int main()
{
    string line = "x=half[8,2048] y=float[4]";
    regex input(R"((\w+)=([[:alpha:]]+)\[(\d+)(?:,(\d+))?\])");
    for (sregex_iterator at(line.begin(), line.end(), input), end; at != end; ++at) cout << (*at)[1] << at->str(2) << at->position() << (*at)[4].matched << ' ';
    smatch found;
    cout << regex_match(line, input) << regex_search(line, found, regex("FLOAT", regex::icase));
    cout << found.suffix() << regex_replace(line, input, "$2 $1$$") << regex_replace(string("ab"), regex("x*"), "-") << '\n';
    try { regex("("); } catch (const regex_error&) { cout << "bad pattern\n"; }

    char text[8] = {};
    int8_t small = 0;
    to_chars(text, text + 7, -255, 16);
    cout << text << (from_chars(text, text + 3, small, 16).ec == errc::result_out_of_range) << *from_chars(text, text + 2, small, 16).ptr;
    cout << int(small) << '\n';

    vector<int> values{3, 3, 1, 4, 4, 1, 5}, out, best(3);
    unique_copy(values.begin(), values.end(), back_inserter(out));
    remove_copy(values.begin(), values.end(), back_inserter(out), 4);
    rotate_copy(values.begin(), values.begin() + 5, values.end(), back_inserter(out));
    partial_sort_copy(values.begin(), values.end(), best.begin(), best.end(), greater<>());
    prev_permutation(best.begin(), best.end());
    Show(out), Show(best);
    cout << search_n(values.begin(), values.end(), 2, 4) - values.begin() << find_end(values.begin(), values.end(), &values[2], &values[3]) - values.begin()
         << is_permutation(values.begin(), values.end(), out.end() - 7) << transform_reduce(values.begin(), values.end(), 0, plus<>(), negate<>()) << '\n';

    valarray<double> wave = {1, 4, 9};
    wave = 2.0 * sqrt(wave) - wave / 2.0;
    forward_list<int> chain{1, 2};
    chain.insert_after(chain.before_begin(), 7);
    chain.erase_after(chain.begin());
    Show(wave), Show(chain);
    set<int> left{1, 2}, right{2, 3};
    left.merge(right);
    Show(left), Show(right);

    char list[] = "a,,b", *rest = list;
    while (char* word = strsep(&rest, ",")) cout << '<' << word << '>';
    int* zeros = (int*)mmap(nullptr, 64, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    cout << zeros[15] << localeconv()->decimal_point << '\n';
    munmap(zeros, 64);
}
