/** The same small program in every language with a grammar: a documented method `delay` that calls `backoff`. */
export const SAMPLES = {
  "a.py": `import time

LIMIT = 3

class Policy(Base):
    # Waits longer each time.
    @traced
    def delay(self, attempt):
        return backoff(attempt)

def backoff(n):
    return 2 ** n
`,
  "a.js": `const LIMIT = 3;

function Policy() {}

/** Waits longer each time. */
Policy.prototype.delay = function (attempt) {
  return backoff(attempt);
};

const backoff = (n) => 2 ** n;
`,
  "a.ts": `export const LIMIT = 3;

export class Policy extends Base {
  /** Waits longer each time. */
  @traced()
  delay(attempt: number): number {
    return backoff(<number>attempt);
  }
}

export function backoff(n: number) {
  return 2 ** n;
}
`,
  "a.tsx": `export class Policy extends Base {
  /** Waits longer each time. */
  delay = (attempt: number) => <b>{backoff(attempt)}</b>;
}

export const backoff = (n: number) => 2 ** n;
`,
  "a.go": `package retry

type Policy[T any] struct {
	limit int
}

// Waits longer each time.
func (p *Policy[T]) delay(attempt int) int {
	return backoff(attempt)
}

func backoff(n int) int {
	return 1 << n
}
`,
  "a.rs": `pub struct Policy<T> {
    limit: T,
}

impl<T> Base for Policy<T> {
    /// Waits longer each time.
    #[inline]
    fn delay(&self, attempt: u32) -> u32 {
        backoff(attempt)
    }
}

fn backoff(n: u32) -> u32 {
    1 << n
}
`,
  "a.java": `package org.retry;

public class Policy extends Base {
    /** Waits longer each time. */
    @Override
    int delay(int attempt) {
        return backoff(attempt);
    }

    static int backoff(int n) {
        return 1 << n;
    }
}
`,
  "a.swift": `struct Policy: Base {
    let limit = 3
}

extension Policy {
    /// Waits longer each time.
    @inlinable
    func delay(attempt: Int) -> Int {
        return backoff(attempt)
    }
}

func backoff(_ n: Int) -> Int {
    return 1 << n
}
`,
  "a.c": `typedef struct { int limit; } Policy;

/* Waits longer each time. */
RETRY_API int delay(int attempt) {
  return backoff(attempt);
}

static int backoff(int n) {
  return 1 << n;
}
`,
  "a.cpp": `RETRY_BEGIN_NAMESPACE
namespace retry {
template <typename T> class RETRY_API Policy : public Base {
  int delay(int attempt);
};

// Waits longer each time.
template <typename T>
RETRY_INLINE int Policy<T>::delay(int attempt) {
  return backoff(attempt);
}

int backoff(int n) {
  return 1 << n;
}
}
`,
  "a.cs": `namespace Retry
{
    public class Policy : Base
    {
        /// <summary>Waits longer each time.</summary>
        [Traced]
        public int delay(int attempt)
        {
            return backoff(attempt);
        }

        static int backoff(int n) => 1 << n;
    }
}
`,
  "a.rb": `class Policy < Base
  # Waits longer each time.
  def delay(attempt)
    backoff(attempt)
  end

  def backoff(n)
    2**n
  end
end
`,
  "a.php": `<?php
namespace Retry;

class Policy extends Base
{
    /** Waits longer each time. */
    #[Traced]
    public function delay(int $attempt): int
    {
        return backoff($attempt);
    }
}

function backoff($n) {
    return 1 << $n;
}
`,
  "a.kt": `package org.retry

class Policy(val limit: Int) : Base() {
    /** Waits longer each time. */
    @Traced
    fun delay(attempt: Int): Int {
        return backoff(attempt)
    }
}

fun backoff(n: Int) = 1 shl n
`,
  "a.sh": `LIMIT=3

# Waits longer each time.
delay() {
  case "$1" in
    [a-z]*) [[ $1 == x ]] && return ;;
  esac
  sleep "$(backoff "$1")"
}

function backoff {
  echo $((1 << $1))
}
`,
  "a.scala": `package retry

class Policy(val limit: Int) extends Base {
  /** Waits longer each time. */
  @traced
  def delay(attempt: Int): Int = {
    backoff(attempt)
  }
}

def backoff(n: Int): Int = 1 << n
`,
  "a.dart": `const limit = 3;

class Policy extends Base {
  /// Waits longer each time.
  @traced
  int delay(int attempt) {
    return backoff(attempt);
  }
}

int backoff(int n) => 1 << n;
`,
  "a.lua": `local Policy = {}

--- Waits longer each time.
function Policy:delay(attempt)
  return backoff(attempt)
end

function backoff(n)
  return 2 ^ n
end
`,
  "a.ex": `defmodule Policy do
  @limit 3

  @doc """
  Waits longer each time.
  """
  @spec delay(integer) :: integer
  def delay(attempt) when attempt > 0 do
    backoff(attempt)
  end

  defp backoff(n), do: 2 ** n
end
`,
  "a.zig": `const std = @import("std");

pub const Policy = struct {
    limit: u32,

    /// Waits longer each time.
    pub fn delay(self: Policy, attempt: u32) u32 {
        return @min(self.limit, backoff(attempt));
    }
};

fn backoff(n: u32) u32 {
    return 1 << n;
}
`,
};
