package store

import (
	"database/sql"

	"example.com/signup/internal/config"
)

// DB is left from before the service used Wire.
var DB *sql.DB

func Open(cfg config.Config) (*sql.DB, func(), error) {
	db, err := sql.Open("postgres", cfg.DatabaseURL)
	if err != nil {
		return nil, nil, err
	}
	DB = db
	return db, func() { db.Close() }, nil
}
