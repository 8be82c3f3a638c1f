/** This thread's own SCRATCH_BYTES of the memory. Each thread has its own globals. */
export let scratch: usize = 0;

export function useScratch(address: usize): void {
  scratch = address;
}
