#pragma once
#include <iomanip>
#include <vector>

namespace std::filesystem {
// Paths are split at '/' only.
class path {
    std::string text;

    size_t nameStart() const { return text.rfind('/') + 1; }
    size_t extensionStart() const
    {
        size_t dot = text.rfind('.');
        return dot == text.npos || dot <= nameStart() || filename().text == ".." ? text.size() : dot;
    }

public:
    using value_type = char;
    using string_type = std::string;
    static constexpr char preferred_separator = '/';

    path() {}
    path(const char* source) : text(source) {}
    path(const string_view& source) : text(source) {}
    operator std::string() const { return text; }
    std::string string() const { return text; }
    std::string generic_string() const { return text; }
    std::string u8string() const { return text; }
    const std::string& native() const { return text; }
    const char* c_str() const { return text.c_str(); }

    bool empty() const { return text.empty(); }
    bool is_absolute() const { return text[0] == '/' || text.compare(!empty(), 2, ":/") == 0; }
    bool is_relative() const { return !is_absolute(); }
    path filename() const { return text.substr(nameStart()); }
    path stem() const { return text.substr(nameStart(), extensionStart() - nameStart()); }
    path extension() const { return text.substr(extensionStart()); }
    path parent_path() const
    {
        size_t last = nameStart() == 0 ? text.npos : text.find_last_not_of('/', nameStart() - 1);
        return text.substr(0, last != text.npos ? last + 1 : nameStart() != 0);
    }
    bool has_filename() const { return !filename().empty(); }
    bool has_extension() const { return !extension().empty(); }
    bool has_parent_path() const { return !parent_path().empty(); }
    path lexically_normal() const
    {
        vector<std::string> names;
        for (size_t start = 0, end; start < text.size(); start = end + 1) {
            std::string name = text.substr(start, (end = std::min(text.find('/', start), text.size())) - start);
            if (name == ".." && !names.empty() && names.back() != "..") names.pop_back();
            else if (name != "" && name != "." && !(name == ".." && text[0] == '/')) names.push_back(name);
        }
        path normal(text[0] == '/' ? "/" : "");
        for (const std::string& name : names) normal /= name;
        if (!names.empty() && names.back() != ".." && filename().text != names.back()) normal /= "";
        return normal.empty() && !empty() ? path(".") : normal;
    }

    void clear() { text.clear(); }
    path& operator/=(const path& other)
    {
        text = other.is_absolute() ? other.text : text + (has_filename() ? "/" : "") + other.text;
        return *this;
    }
    path& operator+=(const path& other) { text += other.text; return *this; }
    path& append(const path& other) { return *this /= other; }
    path& concat(const path& other) { return *this += other; }
    path& remove_filename() { text.erase(nameStart()); return *this; }
    path& replace_filename(const path& name) { return remove_filename() /= name; }
    path& replace_extension(const path& suffix = path())
    {
        text.erase(extensionStart()).append(suffix.empty() || suffix.text[0] == '.' ? "" : ".").append(suffix.text);
        return *this;
    }

    friend path operator/(path left, const path& right) { return left /= right; }
    template <class T> bool operator==(const T& other) const { return text == path(other).text; }
    template <class T> bool operator!=(const T& other) const { return text != path(other).text; }
    bool operator<(const path& other) const { return text < other.text; }
    friend ostream& operator<<(ostream& stream, const path& value) { return stream << std::quoted(value.text); }
};
}
