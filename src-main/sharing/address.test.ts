import { expect, it } from 'vitest'
import { parseAddress } from './address'

it.each([
  [
    'postgres://bench:p%2Fw@db.example/plant',
    { host: 'db.example', port: 5432, user: 'bench', password: 'p/w', database: 'plant' },
  ],
  [' POSTGRESQL://bench:p@w@[::1]:6543/plant\r\n', { host: '::1', port: 6543, password: 'p@w' }],
  [
    'postgres:///plant?host=/run/postgresql&user=a@b&password=p+w',
    { host: '/run/postgresql', user: 'a@b', password: 'p+w' },
  ],
])('reads %j', (address, login) => {
  const parsed = parseAddress({ address })
  expect(parsed.login).toMatchObject(login)
  expect(parsed.name).not.toContain(parsed.login.password)
})

it.each([
  ['postgres://bench:4711/x@db/plant', 'must be written'],
  ['postgres://bench:4711?x@db/plant', 'must be written'],
  ['postgres://bench:4711?x=y@db/plant', 'must be written'],
  ['postgres://bench:4711#x@db/plant', 'must be written'],
  ['postgres://bench@db/plant&password=4711', 'a ? before'],
  ['postgres://db/plant?user=bench;password=4711', 'a ? before'],
  ['host=db password=4711', 'must be written'],
  ['postgres://bench:4711@db:port/plant', 'host or a port'],
  ['postgres://bench:4711@db/plant?sslmode=requir', 'sslmode'],
  ['postgres://bench:4711@db/plant?sslmode=verify-ca', 'needs sslrootcert'],
  ['postgres://bench:4711@db/plant?sslmode=require&sslrootcert=missing.crt', 'no such file'],
  ['postgres://bench:4711@db/plant?sslMode=verify-full', 'sslmode in small letters'],
  ['postgres://bench:4711@db/plant?sslmode=require&channel_binding=require', 'cannot honour'],
  ['postgres://bench:4711@db/plant?ssl=1', 'cannot honour'],
  ['postgres://db/plant?password=a&4711', 'cannot honour'],
  ['postgres://bench:4711@db/plant?sslmode=require&sslrootcert', 'a value after sslrootcert'],
  ['postgres://bench:4711@db/plant?sslmode=require&sslrootcert=system', 'needs sslmode=verify-full'],
])('refuses %s, and does not repeat its password', (address, why) => {
  expect(() => parseAddress({ address })).toThrow(why)
  expect(() => parseAddress({ address })).not.toThrow('4711')
})

it.each([
  'sslrootcert=system',
  'sslmode=disable&sslmode=verify-full',
  'ssl=true&sslmode=verify-full&sslrootcert=system',
])('checks the certificate and its name with %s', (options) => {
  const { ways } = parseAddress({ address: `postgres://db/plant?${options}` })
  expect(ways).toEqual([expect.objectContaining({ host: 'db', rejectUnauthorized: true })])
})
