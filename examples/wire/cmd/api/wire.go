//go:build wireinject

package main

import (
	"example.com/signup/internal/app"
	"example.com/signup/internal/config"
	"example.com/signup/internal/mail"
	"example.com/signup/internal/store"
	"example.com/signup/internal/user"
	"example.com/signup/pkg/ratelimit"
	"github.com/google/wire"
)

func initApp() (*app.Container, func(), error) {
	panic(wire.Build(
		config.Load,
		store.Open,
		mail.NewSender,
		ratelimit.Set,
		user.NewService,
		user.NewHandler,
		wire.Struct(new(app.Container), "*"),
	))
}
