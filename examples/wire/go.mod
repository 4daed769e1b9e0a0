module example.com/signup

go 1.24

require github.com/google/wire v0.7.0
