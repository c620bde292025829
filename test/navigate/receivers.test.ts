import { test } from "bun:test";
import { expectMarked } from "./marked.ts";

test.each([
  [
    "a.ts",
    `class Cache { get() {} }
class Queue { get() {} }
const make = (): Cache => new Cache();
class User {
  queue = new Queue();
  constructor(private cache: Cache) {}
  async f(a: Cache | null, b: Queue, all: Cache[], map: Map<string, Cache>, later: Promise<Cache>, c) {
    a?.«get»(); b.get(); this.cache.«get»(); this.queue.get(); make().«get»(); (await later).«get»();
    all.forEach((one) => one.«get»()); map.get("k")!.«get»(); c.‹get›();
  }
}`,
  ],
  [
    "a.js",
    `class Cache { get() {} }
class Queue { get() {} }
const a = new Cache(), b = new Queue();
let either = new Cache();
either = b;
a.«get»(); b.get(); either.‹get›(); new Map().get(1);`,
  ],
  [
    "a.py",
    `class Cache:
    def get(self): pass
class Queue:
    def get(self): pass
class User:
    def __init__(self, cache: "Cache | None"):
        self.cache = cache
        self.queue = Queue()
    def f(self, caches: list[Cache], table: dict, c):
        self.cache.«get»(); self.queue.get(); table.get(1); c.‹get›()
        for one in caches: one.«get»()`,
  ],
  [
    "a.go",
    `package a
type Cache struct{}
type Queue struct{}
type User struct { *Cache; queue Queue }
func (c *Cache) get() {}
func (q Queue) get() {}
func open() (*Cache, error) { return nil, nil }
func f(u User) { c, _ := open(); c.«get»(); u.«get»(); u.queue.get() }`,
  ],
  [
    "a.rs",
    `struct Cache; struct Queue;
struct User { cache: Box<Cache>, queue: Queue }
impl Cache { fn new() -> Self { Cache } fn get(&self) {} }
impl Queue { fn get(&self) {} }
fn f(u: &User, v: Vec<u8>) { u.cache.«get»(); u.queue.get(); Cache::new().«get»(); v.get(0); other().‹get›(); }`,
  ],
  [
    "A.java",
    `class Cache { void get() {} }
class Queue { void get() {} }
class A {
  Queue queue;
  void f(Cache a) { var b = new Cache(); a.«get»(); b.«get»(); queue.get(); this.queue.get(); }
}`,
  ],
  [
    "A.cs",
    `class Cache { public void get() {} }
class Queue { public void get() {} }
class A {
  Queue Waiting { get; }
  void F(Cache a) { var b = new Cache(); a?.«get»(); b.«get»(); Waiting.get(); }
}`,
  ],
  [
    "a.kt",
    `class Cache {
  fun get() {}
}
class Queue {
  fun get() {}
}
fun f(a: Cache, b: Queue) {
  val c = Cache()
  a.«get»(); b.get(); c.«get»()
}`,
  ],
  [
    "a.scala",
    `class Cache { def get(): Unit = {} }
class Queue { def get(): Unit = {} }
object A { def f(a: Cache, b: Queue) = { val c = new Cache(); a.«get»(); b.get(); c.«get»() } }`,
  ],
  [
    "a.swift",
    `class Cache { func get() {} }
class Queue { func get() {} }
func f(a: Cache, b: Queue) { let c = Cache(); a.«get»(); b.get(); c.«get»() }`,
  ],
  [
    "a.cpp",
    `struct Cache { void get() {} };
struct Queue { void get() {} };
void f(Cache *a, const Queue &b) { Cache c; a->«get»(); b.get(); c.«get»(); }`,
  ],
  [
    "a.php",
    `<?php
class Cache { function get() {} }
class Queue { function get() {} }
function f(Cache $a, Queue $b, $d) { $c = new Cache(); $a->«get»(); $b->get(); $c->«get»(); $d->‹get›(); }`,
  ],
])("%s: declared types and constructors tell one class's method from another's", (file, text) =>
  expectMarked("Cache.get", { [file]: `${text}\n` }),
);

test("the member of a library's field is not the project's method of that name", () =>
  expectMarked("Ctx.Get", {
    "go.mod": "module example.com/app\n",
    "ctx.go": `package app
import "net/http"
type Ctx struct { Request *http.Request }
func (c *Ctx) Get(key string) {}
func (c *Ctx) Header(key string) { c.Request.Header.Get("x"); c.«Get»(key) }
`,
  }));

test("a type that is inferred for a call may be any that fits the constraint", () =>
  expectMarked("Cart.id", {
    "a.ts": `interface Cart { id: string }
interface Entity { id: string }
function each<T extends Entity>(all: T[], visit: (one: T) => void): T { return all[0].id; }
declare const carts: Cart[];
each(carts, (cart) => cart.‹id›).‹id›;
`,
  }));

test("a keyword argument is a certain use only of a field", async () => {
  const files = (body, key) => ({ "a.py": `class Cart:\n    ${body}\nCart(${key}=1)\n` });
  await expectMarked("Cart.owner", files("owner: int", "«owner»"));
  await expectMarked("Cart.owner", files("def __init__(self, owner): self.«owner» = owner", "‹owner›"));
});

test("a function that is put on a parameter may set a member of its type", () =>
  expectMarked("Cart.total", {
    "a.ts": `interface Cart { total(): number }
define((cart) => { cart.‹total› = () => 1; });
const own = {};
own.total = () => 2;
`,
  }));

test.each([
  [
    "a.ts",
    `interface Fault { code: number }
function f(e: Error, d: Date) { if (isFault(e)) e.‹code›; d.code; }
function g(e: Error) { if ("message" in e) e.‹code›; }
function h(e: Error) { e.code; }`,
  ],
  [
    "a.py",
    `class Fault:
    code = 1
class Reply:
    code = 2
def f(a: Reply, b: Reply):
    if isinstance(a, Fault): a.‹code›
    if b is None: b.code`,
  ],
])("%s: a type test may give a receiver another type", (path, text) => expectMarked("Fault.code", { [path]: text }));

test.each([
  [
    "a.py",
    `class Cache:
    def get(self): pass
class Queue:
    def get(self): pass
def f():
    a = Queue()
    for a in things(): a.‹get›()
def g():
    a = Queue()
    with opened() as a: a.‹get›()
def h():
    a = Queue()
    [1 for a in things()]
    a.get()
class User:
    def __init__(self): self.store = Queue(); self.kept = Queue()
class Other:
    def __init__(self): self.kept = Cache()
user = User()
user.store = Cache()
user.store.‹get›(); user.kept.get()`,
  ],
  [
    "a.js",
    `class Cache { get() {} }
class Queue { get() {} }
function f() { var a = new Queue(); var a = new Cache(); a.‹get›(); }
const box = { store: new Queue() };
box.store = new Cache();
box.store.‹get›();`,
  ],
])("%s: every way of giving a name a new value counts", (path, text) => expectMarked("Cache.get", { [path]: text }));

test.each([
  [
    "a.kt",
    "class Cache {\n  fun get() {}\n}\nclass Queue {\n  fun get() {}\n  fun f(c: Cache) {\n    c.apply { ‹get›() }\n    with(c) { ‹get›() }\n    c.let { get() }\n  }\n}\n",
  ],
  [
    "a.rb",
    "class Cache\n  def get; end\nend\nclass Queue\n  def get; end\n  def f(c)\n    c.instance_eval { ‹get› }\n    c.each { get }\n  end\nend\n",
  ],
])("%s: a block may run on another object", (path, text) => expectMarked("Cache.get", { [path]: text }));
