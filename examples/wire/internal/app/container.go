package app

import (
	"database/sql"

	"example.com/signup/internal/mail"
	"example.com/signup/internal/user"
)

type Container struct {
	DB      *sql.DB
	Sender  *mail.Sender
	Handler *user.Handler
}
