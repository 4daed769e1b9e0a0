package mail

import (
	"net/smtp"

	"example.com/signup/internal/config"
)

type Sender struct{ address string }

func NewSender(cfg config.Config) *Sender { return &Sender{address: cfg.SMTPAddress} }

func (s *Sender) Send(to, body string) error {
	return smtp.SendMail(s.address, nil, "hello@example.com", []string{to}, []byte(body))
}
