import type { NamedType } from '../../frontend/types/model.js'

/** Much-used types that their modules define, by import path without its major version. */
const DEFINED: Readonly<Record<string, readonly string[]>> = {
  'github.com/gin-gonic/gin': ['Engine', 'RouterGroup', 'Context'],
  'github.com/go-chi/chi': ['Mux', 'Router'],
  'github.com/go-logr/logr': ['Logger'],
  'github.com/go-playground/validator': ['Validate'],
  'github.com/go-redis/redis': ['Client'],
  'github.com/gofiber/fiber': ['App', 'Router'],
  'github.com/gorilla/mux': ['Router'],
  'github.com/jackc/pgx/pgxpool': ['Pool', 'Config'],
  'github.com/jmoiron/sqlx': ['DB'],
  'github.com/labstack/echo': ['Echo', 'Group'],
  'github.com/nats-io/nats.go': ['Conn'],
  'github.com/prometheus/client_golang/prometheus': ['Registry', 'Registerer', 'Gatherer'],
  'github.com/redis/go-redis': ['Client', 'UniversalClient'],
  'github.com/rs/zerolog': ['Logger'],
  'github.com/sirupsen/logrus': ['Logger', 'Entry', 'FieldLogger'],
  'github.com/spf13/cobra': ['Command'],
  'github.com/spf13/viper': ['Viper'],
  'go.mongodb.org/mongo-driver/mongo': ['Client', 'Database'],
  'go.opentelemetry.io/otel/trace': ['Tracer', 'TracerProvider'],
  'go.uber.org/dig': ['Container', 'Scope'],
  'go.uber.org/fx': ['Lifecycle', 'Shutdowner', 'DotGraph'],
  'go.uber.org/fx/fxevent': ['Logger'],
  'go.uber.org/zap': ['Logger', 'SugaredLogger', 'Config', 'AtomicLevel'],
  'google.golang.org/grpc': ['Server', 'ClientConn'],
  'gorm.io/gorm': ['DB'],
  'k8s.io/client-go/rest': ['Config'],
}

/** Whether a type is known to be no alias, even though its source is absent. */
export function isKnownToBeDefined({ path, name }: NamedType): boolean {
  const plain = path.replace(/\/v\d+(?=\/|$)/, '')
  return Object.hasOwn(DEFINED, plain) && (DEFINED[plain]?.includes(name) ?? false)
}
