package audit

import "example.com/signup/internal/store"

func Record(event string) error {
	_, err := store.DB.Exec("INSERT INTO audit (event) VALUES ($1)", event)
	return err
}
