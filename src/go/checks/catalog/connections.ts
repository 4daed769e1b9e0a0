/**
 * A library whose values talk to another process. It is recognised by import path and name, so its source is not
 * needed.
 */
interface ConnectionLibrary {
  readonly path: RegExp
  readonly types: RegExp
  /** The functions that make one of `types`. */
  readonly openers: RegExp
}

function library(paths: string, types: string, openers: string): ConnectionLibrary {
  return {
    path: new RegExp(`^(?:${paths.replaceAll('.', '\\.').replaceAll('**', '.*')})$`),
    types: new RegExp(`^(?:${types})$`),
    openers: new RegExp(`^(?:${openers})$`),
  }
}

const CLIENT = '\\w*Client'
const NEW_CLIENT = 'New\\w*Client\\w*'

/** Paths have no major version, and `**` stands for any text. */
const DATA_STORES: readonly ConnectionLibrary[] = [
  // SQL and ORMs
  library('database/sql', 'DB|Conn', 'Open|OpenDB'),
  library('github.com/jmoiron/sqlx', 'DB|Conn', '(Must)?(Open|Connect)(Context)?'),
  library('github.com/jackc/pgx(/pgxpool)?', 'Conn|Pool|ConnPool', 'Connect\\w*|New|NewWithConfig|NewConnPool'),
  library('gorm.io/gorm|github.com/jinzhu/gorm', 'DB', 'Open'),
  library('gorm.io/gen', 'DO', ''),
  library('xorm.io/xorm|github.com/go-xorm/xorm', 'Engine|EngineGroup|EngineInterface', 'NewEngine(Group)?'),
  library('github.com/uptrace/bun', 'DB|IDB', 'NewDB'),
  library('github.com/go-pg/pg', 'DB', 'Connect'),
  library('github.com/go-gorp/gorp|gopkg.in/gorp', 'DbMap', ''),
  library('github.com/upper/db', 'Session', ''),
  library('entgo.io/ent/dialect(/sql)?', 'Driver', 'Open'),
  library('github.com/(beego|astaxie)/beego/(client/)?orm', 'Ormer', 'NewOrm'),
  library('github.com/gocraft/dbr|github.com/gobuffalo/pop', 'Connection|Session', 'Open|Connect'),
  library('github.com/zeromicro/go-zero/core/stores/sqlx', 'SqlConn', 'NewMysql|NewSqlConn'),
  library('github.com/ClickHouse/clickhouse-go(/lib/driver)?', 'Conn', 'Open|OpenDB'),
  // Key-value and document stores, search
  library(
    'github.com/(go-redis/redis|redis/go-redis)|gopkg.in/redis',
    `${CLIENT}|Ring|Cmdable`,
    `${NEW_CLIENT}|NewRing`,
  ),
  library('github.com/(gomodule|garyburd)/redigo/redis', 'Pool|Conn', 'Dial(URL|Context)?|NewPool'),
  library('github.com/(redis/rueidis|valkey-io/valkey-go)', 'Client', 'NewClient'),
  library('github.com/mediocregopher/radix', 'Pool|Client|Cluster|Sentinel', 'New(Pool|Cluster|Sentinel)|Dial'),
  library('github.com/(zeromicro/go-zero/core/stores/redis|gogf/gf/database/gredis)', 'Redis', 'New|(Must)?NewRedis'),
  library('github.com/bradfitz/gomemcache/memcache', 'Client', 'New'),
  library('go.mongodb.org/mongo-driver/mongo', 'Client|Database|Collection', 'Connect|NewClient'),
  library('gopkg.in/mgo|github.com/globalsign/mgo', 'Session|Database|Collection', 'Dial\\w*'),
  library('github.com/gocql/gocql|github.com/apache/cassandra-gocql-driver', 'Session', 'NewSession'),
  library('go.etcd.io/bbolt|github.com/(boltdb/bolt|dgraph-io/badger|cockroachdb/pebble)', 'DB', 'Open'),
  library('github.com/syndtr/goleveldb/leveldb', 'DB', 'Open|OpenFile'),
  library('go.etcd.io/etcd/client(v3)?|github.com/coreos/etcd/clientv3', 'Client', 'New|NewFromURLs?'),
  library('github.com/hashicorp/(consul|vault)/api', 'Client', 'NewClient'),
  library('github.com/(elastic/go-elasticsearch|olivere/elastic|opensearch-project/opensearch-go)', CLIENT, NEW_CLIENT),
  library('github.com/neo4j/neo4j-go-driver/neo4j', 'Driver\\w*', 'NewDriver\\w*'),
  library('github.com/influxdata/influxdb-client-go', 'Client', NEW_CLIENT),
]

const LIBRARIES: readonly ConnectionLibrary[] = [
  ...DATA_STORES,
  // RPC
  library('google.golang.org/grpc', 'ClientConn|ClientConnInterface', 'Dial|DialContext|NewClient'),
  library('github.com/go-kratos/kratos/transport/(grpc|http)', 'Client', 'Dial(Insecure)?|NewClient'),
  library('net|crypto/tls', '(TCP|UDP|Unix)?Conn', 'Dial\\w*'),
  library('net/(rpc|smtp)', 'Client', 'Dial\\w*'),
  library('go.temporal.io/sdk/client', 'Client', 'Dial|DialContext|NewClient|NewLazyClient'),
  // Queues
  library('github.com/(streadway/amqp|rabbitmq/amqp091-go)', 'Connection|Channel', 'Dial\\w*'),
  library('github.com/nats-io/(nats.go|stan.go)(/jetstream)?', '(Encoded)?Conn|JetStream(Context)?', 'Connect'),
  library(
    'github.com/(Shopify|IBM)/sarama',
    'Client|A?[sS]yncProducer|Consumer|ConsumerGroup',
    'New(Client|A?[sS]yncProducer|Consumer|ConsumerGroup)',
  ),
  library('github.com/segmentio/kafka-go', 'Writer|Reader|Conn|Client', 'NewWriter|NewReader|Dial\\w*'),
  library('github.com/confluentinc/confluent-kafka-go/kafka', 'Producer|Consumer', 'NewProducer|NewConsumer'),
  library('github.com/nsqio/go-nsq', 'Producer|Consumer', 'NewProducer|NewConsumer'),
  library('github.com/(twmb/franz-go/pkg/kgo|hibiken/asynq|eclipse/paho.mqtt.golang)', 'Client', 'NewClient'),
  library('github.com/apache/pulsar-client-go/pulsar', 'Client|Producer|Consumer', 'NewClient'),
  // Cloud SDKs
  library('github.com/aws/aws-sdk-go-v2/service/\\w+', 'Client', 'New|NewFromConfig'),
  library('github.com/aws/aws-sdk-go/aws/session', 'Session', 'New|NewSession\\w*'),
  library(
    'github.com/aws/aws-sdk-go/service/**',
    '\\w+API|[A-Z][A-Z0-9]+|DynamoDB|Lambda|Kinesis|Firehose|SecretsManager|CloudWatch|EventBridge|Uploader|Downloader',
    'New',
  ),
  library('cloud.google.com/go/**|github.com/Azure/azure-sdk-for-go/**', `${CLIENT}|BucketHandle`, NEW_CLIENT),
  library('firebase.google.com/go(/\\w+)?', 'App|Client', 'NewApp'),
  library('gocloud.dev/(blob|pubsub|docstore)', 'Bucket|Topic|Subscription|Collection', 'Open\\w+'),
  library('github.com/minio/minio-go|github.com/aliyun/aliyun-oss-go-sdk/oss', 'Client|Bucket', 'New'),
  library('k8s.io/client-go/(kubernetes|dynamic)', 'Clientset|Interface|DynamicClient', 'NewForConfig\\w*'),
  library('sigs.k8s.io/controller-runtime/pkg/client', 'Client|Reader|WithWatch', 'New|NewWithWatch'),
  library('github.com/(docker/docker|moby/moby)/client', 'Client|APIClient', NEW_CLIENT),
]

const ANY_LIBRARY = new RegExp(LIBRARIES.map(({ path }) => path.source).join('|'))

/** Removes major versions: `github.com/jackc/pgx/v5/pgxpool` becomes `github.com/jackc/pgx/pgxpool`. */
export function withoutMajorVersion(importPath: string): string {
  return importPath.replace(/[/.]v\d+(?=\/|$)/g, '')
}

function libraryAt(importPath: string): ConnectionLibrary | undefined {
  const path = withoutMajorVersion(importPath)
  return ANY_LIBRARY.test(path) ? LIBRARIES.find((known) => known.path.test(path)) : undefined
}

export function isConnectionLibrary(importPath: string): boolean {
  return libraryAt(importPath) !== undefined
}

/** A data store's client holds a pool, which the whole application is meant to share. */
export function isDataStore(importPath: string): boolean {
  const known = libraryAt(importPath)
  return known !== undefined && DATA_STORES.includes(known)
}

export function isConnectionType(importPath: string, name: string): boolean {
  return libraryAt(importPath)?.types.test(name) ?? false
}

export function isConnectionOpener(importPath: string, name: string): boolean {
  return libraryAt(importPath)?.openers.test(name) ?? false
}

/** These give a handle on a pool that is open already. */
const HANDLE_MAKER = /^(NewOrm|NewDB)$/

export function opensNewConnection(importPath: string, name: string): boolean {
  return !HANDLE_MAKER.test(name) && isConnectionOpener(importPath, name)
}

/** Each value of these libraries is for a file or a peer of its own, so a second one is seldom a copy of the first. */
const ONE_FOR_EACH_TARGET = /^(net|crypto)\b|grpc|kratos|bolt|badger|pebble|leveldb|k8s\.io/

export function connectsToSharedServer(importPath: string): boolean {
  return isConnectionLibrary(importPath) && !ONE_FOR_EACH_TARGET.test(importPath)
}

const GO_MICRO_PACKAGE =
  /^(?:go-micro\.dev|github\.com\/(?:micro|asim|go-micro)\/go-micro|github\.com\/micro\/micro\/service)\/(\w+)$/

/**
 * go-micro also has defaults for its logger, tracer, command line and settings. Those are not services, so they are
 * left out.
 */
const GO_MICRO_COMPONENTS = new Set([
  'auth',
  'broker',
  'cache',
  'client',
  'events',
  'model',
  'registry',
  'runtime',
  'selector',
  'server',
  'store',
  'transport',
])

/** The name of the package variable in which a go-micro package keeps its component. */
export function goMicroDefault(importPath: string): string | undefined {
  const component = GO_MICRO_PACKAGE.exec(withoutMajorVersion(importPath))?.[1]
  if (component === undefined || !GO_MICRO_COMPONENTS.has(component)) return undefined
  return component === 'events' ? 'DefaultStream' : `Default${component.charAt(0).toUpperCase()}${component.slice(1)}`
}
