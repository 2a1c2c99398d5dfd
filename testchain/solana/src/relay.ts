/**
 * The relay: a program that calls the program named by its first account, with its other accounts
 * and its data. It stands in for a smart wallet, whose transfers and memos are inner instructions.
 * It is assembled here because the project needs no Rust toolchain otherwise.
 */
export const RELAY_PROGRAM = "Re1ay11111111111111111111111111111111111111";

const OPCODES = {
  add: 0x07,
  addReg: 0x0f,
  and: 0x57,
  shift: 0x67,
  set: 0xb7,
  copy: 0xbf,
  loadByte: 0x71,
  load: 0x79,
  storeByte: 0x73,
  store: 0x7b,
  jumpIfEqual: 0x15,
  jumpUnlessEqual: 0x55,
  call: 0x85,
  exit: 0x95,
};

type Op = [name: keyof typeof OPCODES, dst?: number, src?: number, offset?: number, imm?: number];

const set = (dst: number, value: number): Op => ["set", dst, 0, 0, value];
const add = (dst: number, value: number): Op => ["add", dst, 0, 0, value];
const pointer = (dst: number, base: number, offset: number): Op[] => [
  ["copy", dst, base],
  add(dst, offset),
];
const storePointer = (to: number, at: number, base: number, offset: number): Op[] => [
  ...pointer(2, base, offset),
  ["store", to, 2, at],
];

// r1 walks the input; r7 and r8 fill arrays of SolAccountInfo and SolAccountMeta on the heap.
const METAS = 0x4000;
const describeAccount: Op[] = [
  ["loadByte", 2, 1, 0],
  ["jumpIfEqual", 2, 0, 2, 0xff],
  set(0, 1), // the same account twice: fail with custom error 1
  ["exit"],
  ...storePointer(7, 0, 1, 8), // key
  ["store", 8, 2, 0],
  ...storePointer(7, 8, 1, 72), // lamports
  ...storePointer(7, 24, 1, 88), // data
  ...storePointer(7, 32, 1, 40), // owner
  ["loadByte", 2, 1, 1], // is signer
  ["storeByte", 7, 2, 48],
  ["storeByte", 8, 2, 9],
  ["loadByte", 2, 1, 2], // is writable
  ["storeByte", 7, 2, 49],
  ["storeByte", 8, 2, 8],
  ["load", 2, 1, 80], // data length
  ["store", 7, 2, 16],
  ["addReg", 1, 2],
  add(1, 88 + 10240 + 8 + 7), // header, room to grow, rent epoch, alignment
  ["and", 1, 0, 0, -8],
  add(7, 56),
  add(8, 16),
  add(9, -1),
];

const PROGRAM: Op[] = [
  ["load", 3, 1, 0], // the number of accounts, which stays in r3 for the call
  ["copy", 9, 3],
  add(1, 8),
  set(6, 3),
  ["shift", 6, 0, 0, 32], // the heap
  ["copy", 7, 6],
  ...pointer(8, 6, METAS),
  ...describeAccount,
  ["jumpUnlessEqual", 9, 0, -describeAccount.length - 1, 0],
  // A SolInstruction on the stack: program, accounts, their count, data, its length.
  ["load", 2, 6, 0],
  ["store", 10, 2, -40],
  ...storePointer(10, -32, 6, METAS + 16),
  ...storePointer(10, -24, 3, -1),
  ...storePointer(10, -16, 1, 8),
  ["load", 2, 1, 0],
  ["store", 10, 2, -8],
  ...pointer(1, 10, -40),
  ["copy", 2, 6],
  set(4, 0),
  set(5, 0),
  ["call", 0, 1, 0, -1],
  ["exit"],
];

function encode([name, dst = 0, src = 0, offset = 0, imm = 0]: Op): Buffer {
  const bytes = Buffer.from([OPCODES[name], dst | (src << 4), 0, 0, 0, 0, 0, 0]);
  bytes.writeInt16LE(offset, 2);
  bytes.writeInt32LE(imm, 4);
  return bytes;
}

/** Little-endian fields, with their widths in bytes given as a string of digits. */
function struct(widths: string, ...values: number[]): Buffer {
  return Buffer.concat(
    values.map((value, i) => {
      const field = Buffer.alloc(8);
      field.writeBigUInt64LE(BigInt(value));
      return field.subarray(0, Number(widths[i]));
    }),
  );
}

/** The program as an sBPF v0 shared object whose one relocation is the call. */
export function relayElf(): Buffer {
  const at = {
    text: 0x100,
    dynamic: 0x400,
    symbols: 0x500,
    strings: 0x580,
    relocations: 0x600,
    names: 0x680,
    sections: 0x700,
  };
  const call = at.text + 8 * PROGRAM.findIndex(([name]) => name === "call");
  const strings = Buffer.from("\0sol_invoke_signed_c\0");
  const names = Buffer.from("\0.text\0.dynamic\0.dynsym\0.dynstr\0.rel.dyn\0.shstrtab\0");
  // DT_REL, RELSZ, RELENT, SYMTAB, SYMENT, STRTAB, STRSZ and the closing DT_NULL.
  const tags = [
    17,
    at.relocations,
    18,
    16,
    19,
    16,
    6,
    at.symbols,
    11,
    24,
    5,
    at.strings,
    10,
    strings.length,
    0,
    0,
  ];
  const dynamic = struct("8".repeat(tags.length), ...tags);
  const sections = [
    { name: ".text", type: 1, flags: 6, start: at.text, bytes: Buffer.concat(PROGRAM.map(encode)) },
    { name: ".dynamic", type: 6, flags: 3, start: at.dynamic, bytes: dynamic },
    {
      name: ".dynsym",
      type: 11,
      flags: 2,
      start: at.symbols,
      bytes: Buffer.concat([Buffer.alloc(24), struct("411288", 1, 0x10, 0, 0, 0, 0)]),
    },
    { name: ".dynstr", type: 3, flags: 2, start: at.strings, bytes: strings },
    {
      name: ".rel.dyn",
      type: 9,
      flags: 2,
      start: at.relocations,
      bytes: struct("844", call, 10, 1),
    },
    { name: ".shstrtab", type: 3, flags: 0, start: at.names, bytes: names },
  ];
  const count = sections.length + 1;
  const elf = Buffer.alloc(at.sections + 64 * count);
  elf.write("\x7fELF\x02\x01\x01", "latin1");
  struct(
    "2248884222222",
    3,
    247,
    1,
    at.text,
    64,
    at.sections,
    0,
    64,
    56,
    1,
    64,
    count,
    count - 1,
  ).copy(elf, 16);
  struct(
    "44888888",
    1,
    7,
    at.text,
    at.text,
    at.text,
    at.names - at.text,
    at.names - at.text,
    8,
  ).copy(elf, 64);
  sections.forEach(({ name, type, flags, start, bytes }, i) => {
    bytes.copy(elf, start);
    const header = [
      names.indexOf(name),
      type,
      flags,
      flags ? start : 0,
      start,
      bytes.length,
      0,
      0,
      8,
      0,
    ];
    struct("4488884488", ...header).copy(elf, at.sections + 64 * (i + 1));
  });
  return elf;
}
