def solve(number):
    return number / 3
