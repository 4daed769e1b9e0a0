package main

import (
	"log"
	"net/http"
)

func main() {
	app, cleanup, err := initApp()
	if err != nil {
		log.Fatal(err)
	}
	defer cleanup()
	log.Print(http.ListenAndServe("localhost:8080", app.Handler))
}
