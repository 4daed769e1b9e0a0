package config

import "os"

type Config struct {
	DatabaseURL string
	SMTPAddress string
}

func Load() Config {
	return Config{DatabaseURL: os.Getenv("DATABASE_URL"), SMTPAddress: os.Getenv("SMTP_ADDRESS")}
}
