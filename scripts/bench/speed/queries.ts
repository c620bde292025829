/** Questions and identifiers, with common and rare words. Half of them make sense of any code. */
export const QUERIES = [
  "how is the device probed and registered",
  "kmalloc",
  "where are command line options parsed",
  "what happens when a DMA transfer times out",
  "spin_lock_irqsave",
  "retry a failed request after a delay",
  "interrupt handler that clears the status register",
  "error",
  "read a configuration value with a default",
  "platform_get_resource",
  "suspend and resume power management callbacks",
  "how is the checksum of a packet computed",
  "free the buffer when the reference count drops to zero",
  "copy_from_user",
  "convert a string to an integer",
  "set the clock rate from the parent divider",
  "return the value of the data in the list",
  "EPROBE_DEFER",
  "why can this lock deadlock",
  "validate the length of a header before reading it",
  "device tree binding for a voltage regulator",
  "struct file_operations",
  "close the connection and cancel pending work",
  "load firmware and verify its version",
  "hash table lookup",
  "debounce hysteresis threshold",
  "write a test that checks an invalid argument is rejected",
  "wait_for_completion_timeout",
  "flush dirty pages to disk",
  "how do I enable debug logging",
];

/** Single words that even a small part of the kernel has. */
export const WORDS = ["interrupt", "struct", "timeout", "clock", "return", "buffer", "license", "register", "lock"];

/** Warm-ups ask for round -1, which is in neither list, so that no timed search has been answered before. */
export function nth(list: string[], round: number): string {
  return list[round % list.length] ?? "include";
}
