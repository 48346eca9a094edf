constexpr int ELSEWHERE = 9;
