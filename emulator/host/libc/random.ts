/** Random numbers that match glibc's and libstdc++'s bit for bit. */
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { lowWord } from '../../numbers/int64';

const LONG_LAG = 31;
const SHORT_LAG = 3;

/** The additive feedback generator behind `rand`. */
class FeedbackGenerator {
  private readonly words = new Uint32Array(LONG_LAG);
  private index = 0;

  constructor() {
    this.seed(1);
  }

  seed(value: number): void {
    let word = value | 0 || 1;
    for (let index = 0; index < LONG_LAG; index++) {
      this.words[index] = word;
      word = (16807 * word) % 2147483647;
      if (word < 0) word += 2147483647;
    }
    this.index = 0;
    for (let count = 0; count < 10 * LONG_LAG; count++) this.next();
  }

  next(): number {
    const front = (this.index + SHORT_LAG) % LONG_LAG;
    this.words[front] += this.words[this.index];
    this.index = (this.index + 1) % LONG_LAG;
    return this.words[front] >>> 1;
  }
}

class Generator48 {
  state = 0n;
}

function nextRandom(machine: Machine): number {
  return machine.process.state(FeedbackGenerator).next();
}

function seedRandom(machine: Machine, seed: number): void {
  machine.process.state(FeedbackGenerator).seed(seed);
}

const TWISTER_WORDS = 624;
const TWISTER_SHIFT = 397;

export const randomNatives: NativeTable = {
  rand: nextRandom,
  random: nextRandom,
  srand: seedRandom,
  srandom: seedRandom,
  rand_r(machine, seed: number) {
    let result = 0;
    for (const widthBits of [11, 10, 10]) {
      const next = Math.imul(machine.memory.readInt32(seed), 1103515245) + 12345;
      machine.memory.write32(seed, next);
      result = (result << widthBits) ^ ((next >>> 16) % (1 << widthBits));
    }
    return result;
  },
  srand48(machine, seed: Int64) {
    machine.process.state(Generator48).state = (BigInt(lowWord(seed)) << 16n) | 0x330en;
  },
  drand48(machine) {
    const generator = machine.process.state(Generator48);
    generator.state = BigInt.asUintN(48, generator.state * 0x5deece66dn + 11n);
    return Number(generator.state) / 2 ** 48;
  },
  __belay_entropy: (machine) => machine.host.entropy(4).reduce((word, byte) => word * 256 + byte, 0),
  /** Advances the state of a `std::mt19937`. */
  __belay_twist(machine, stateAddress: number) {
    const words = machine.memory.u32.subarray(stateAddress >>> 2, (stateAddress >>> 2) + TWISTER_WORDS);
    for (let index = 0; index < TWISTER_WORDS; index++) {
      const joined = (words[index] & 0x80000000) | (words[(index + 1) % TWISTER_WORDS] & 0x7fffffff);
      words[index] = words[(index + TWISTER_SHIFT) % TWISTER_WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    }
  },
};
