package user

import (
	"database/sql"

	"example.com/signup/internal/mail"
)

type Service struct {
	db     *sql.DB
	sender *mail.Sender
}

func NewService(db *sql.DB, sender *mail.Sender) *Service {
	return &Service{db: db, sender: sender}
}

func (s *Service) SignUp(email string) error {
	if _, err := s.db.Exec("INSERT INTO users (email) VALUES ($1)", email); err != nil {
		return err
	}
	return s.sender.Send(email, "Welcome!")
}
