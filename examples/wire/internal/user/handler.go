package user

import (
	"net/http"

	"example.com/signup/pkg/ratelimit"
)

type Handler struct {
	service *Service
	limiter *ratelimit.Limiter
}

func NewHandler(service *Service, limiter *ratelimit.Limiter) *Handler {
	return &Handler{service: service, limiter: limiter}
}

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if !h.limiter.Allow() {
		http.Error(w, "try again later", http.StatusTooManyRequests)
	} else if err := h.service.SignUp(r.FormValue("email")); err != nil {
		http.Error(w, "could not sign up", http.StatusInternalServerError)
	}
}
