package invite

import "example.com/signup/internal/app"

func Send(c *app.Container, email string) error {
	return c.Sender.Send(email, "Join us!")
}
