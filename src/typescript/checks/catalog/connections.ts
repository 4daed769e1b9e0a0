import type { PackageSymbol } from '../../frontend/symbols/resolved-symbol.js'

/** A `connection` holds sockets. A `client` calls a remote service, and is cheap to make. */
export type ConnectionKind = 'connection' | 'client'

/**
 * A pattern for package names, and one for their exports that are or make a connection. The empty name stands for the
 * default export.
 */
type Entry = readonly [packages: RegExp, names: RegExp]

const CONNECTIONS: readonly Entry[] = [
  [/^(pg|@neondatabase\/serverless|@vercel\/postgres)$/, /^(Pool|Client|PoolClient|neon|createPool)$/],
  [
    /^(postgres|better-sqlite3|sqlite3?|bun:sqlite|node:sqlite|pg-promise)$/,
    /^(|Sql|I?Database(Sync)?|Database\.Database|open)$/,
  ],
  [/^(mysql2?|mariadb|mssql|oracledb|slonik)$/, /^(create(Pool|Connection)|(Connection|Database)?Pool|Connection)$/],
  [/^knex$/, /^(|[kK]nex)$/],
  [/^kysely$/, /^Kysely$/],
  [/^drizzle-orm$/, /^(drizzle|\w+Database)$/],
  [/^typeorm$/, /^(DataSource|Connection|createConnection|EntityManager|Repository)$/],
  [/^sequelize(-typescript)?$/, /^(|Sequelize)$/],
  [/^@mikro-orm\//, /^(MikroORM|EntityManager)$/],
  [/^mongodb$/, /^(MongoClient|Db|Collection)$/],
  [/^mongoose$/, /^(Connection|createConnection|connect|Mongoose)$/],
  [/^(ioredis|iovalkey|@upstash\/redis)$/, /^(|Redis|Valkey|(Redis\.)?Cluster|Redis\.fromEnv)$/],
  [/^(redis|@redis\/client)$/, /^(create(Client|Cluster)|Redis(Client|Cluster)(Type)?)$/],
  [/^(@libsql\/client|@clickhouse\/client|cassandra-driver|neo4j-driver)$/, /^(createClient|\w*Client|[dD]river)$/],
  [/^(@elastic\/elasticsearch|@opensearch-project\/opensearch|@temporalio\/client)$/, /^(Client|Connection)$/],
  [/^(bull|bullmq|bee-queue|pg-boss|agenda)$/, /^(|Queue|FlowProducer|PgBoss|Agenda)$/],
  [/^kafkajs$/, /^(Kafka|Producer|Consumer)$/],
  [/^(amqplib|amqp-connection-manager|nats|mqtt)$/, /^(connect|\w*Connection|\w*Channel(Model|Wrapper)?|MqttClient)$/],
  [/^(@grpc\/grpc-js|nice-grpc)$/, /^(Client|Channel|create(Client|Channel))$/],
  [/^@nestjs\/microservices$/, /^(Client(Proxy|Kafka|Grpc)|ClientProxyFactory\.create)$/],
]

const CLIENTS: readonly Entry[] = [
  [/^@aws-sdk\/(client-|lib-dynamodb)/, /^(\w+Client(\.from)?|S3|SQS|SNS|SES|DynamoDB(Document(\.from)?)?|Lambda)$/],
  [/^aws-sdk$/, /^(S3|SQS|SNS|SES|Lambda|Kinesis|KMS|SSM|SecretsManager|DynamoDB(\.DocumentClient)?)$/],
  [
    /^@google-cloud\/(?!logging|trace|profiler|error)/,
    /^(Storage|Bucket|PubSub|Topic|Firestore|BigQuery|Datastore|Spanner|\w+Client)$/,
  ],
  [/^@azure\//, /^\w+Client(\.fromConnectionString)?$/],
  [/^firebase-admin$/, /^(initializeApp|(get)?([fF]irestore|[aA]uth|[mM]essaging|[sS]torage))$/],
  [/^(@supabase\/supabase-js|minio|@connectrpc\/connect)$/, /^(create(Promise)?Client|\w*Client)$/],
  [/^(stripe|openai|twilio|resend|@anthropic-ai\/sdk)$/, /^(|Stripe|OpenAI|Twilio|Resend|Anthropic)$/],
  [/^nodemailer$/, /^(createTransport|Transporter)$/],
]

/** The members that give the same connection, or a handle on a part of it. */
export const HANDLE =
  /^(on|once|connect|init|initialize|promise|duplicate|\$extends|db|collection|bucket|topic|manager|getRepository|producer|consumer|create(Confirm)?Channel)$/

/** The methods that make a connection wait for messages, after which it cannot be shared. */
export const BLOCKS_CONNECTION = /^([ps]?[sS]ubscribe|b[lr][pP]op|xRead(Group)?|xread(group)?|monitor|listen)$/

/** Whether each instance stands for the one queue whose name it was given. */
export function isNamedQueue({ package: packageName }: PackageSymbol): boolean {
  return /^(bull|bullmq|bee-queue)$/.test(packageName)
}

export function connectionKindOf({
  package: packageName,
  path,
  isInstance,
}: PackageSymbol): ConnectionKind | undefined {
  if (!isInstance) return undefined
  const stem = path.slice(0, Math.max(1, path.findLastIndex((name) => !HANDLE.test(name)) + 1)).join('.')
  // Prisma's client is generated, into any folder.
  if (stem === 'PrismaClient') return 'connection'
  const isIt = ([packages, names]: Entry): boolean => packages.test(packageName) && names.test(stem)
  return CONNECTIONS.some(isIt) ? 'connection' : CLIENTS.some(isIt) ? 'client' : undefined
}
