// As much of Thrift's binary protocol as four calls to IoTDB need. A server's REST service is off by default.
const [STOP, BOOL, BYTE, DOUBLE, I16, I32, I64, STRING, STRUCT, MAP, SET, LIST] = [
  0, 2, 3, 4, 6, 8, 10, 11, 12, 13, 14, 15,
];
const CALL = 0x80010001;
const REPLY = 0x80010002;

/** A number is an i32, a bigint an i64, and a Map a map of strings. */
export type Value = number | bigint | string | Map<string, string> | Struct;
export interface Struct {
  [field: number]: Value | undefined;
}

function i32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function encode(value: Value): [type: number, bytes: Buffer] {
  if (typeof value === 'number') {
    return [I32, i32(value)];
  }
  if (typeof value === 'bigint') {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64BE(value);
    return [I64, bytes];
  }
  if (typeof value === 'string') {
    return [STRING, Buffer.concat([i32(Buffer.byteLength(value)), Buffer.from(value)])];
  }
  if (value instanceof Map) {
    const texts = [...value].flat().map((text) => encode(text)[1]);
    return [MAP, Buffer.concat([Buffer.of(STRING, STRING), i32(value.size), ...texts])];
  }
  const fields = Object.entries(value).flatMap(([id, field]: [string, Value]) => {
    const [type, bytes] = encode(field);
    return [Buffer.of(type, 0, Number(id)), bytes];
  });
  return [STRUCT, Buffer.concat([...fields, Buffer.of(STOP)])];
}

/** A call, with the length in front that the framed transport wants. */
export function encodeCall(method: string, args: Struct): Buffer {
  const body = Buffer.concat([i32(CALL), encode(method)[1], i32(0), encode(args)[1]]);
  return Buffer.concat([i32(body.length), body]);
}

/** What a call returned. Values of the types that `Value` lacks are passed over. */
export function decodeReply(body: Buffer): Value | undefined {
  let at = 0;
  const take = (length: number) => body.subarray(at, (at += length));
  const skip = (...types: number[]) => {
    for (let count = take(4).readInt32BE(); count > 0; count--) {
      types.forEach(decode);
    }
  };
  const decode = (type: number): Value | undefined => {
    switch (type) {
      case I32:
        return take(4).readInt32BE();
      case I64:
        return take(8).readBigInt64BE();
      case STRING:
        return take(take(4).readInt32BE()).toString();
      case STRUCT: {
        const struct: Struct = {};
        for (let field = take(1).readUInt8(); field !== STOP; field = take(1).readUInt8()) {
          struct[take(2).readInt16BE()] = decode(field);
        }
        return struct;
      }
      case MAP:
      case SET:
      case LIST:
        skip(...take(type === MAP ? 2 : 1));
        return undefined;
      default:
        take({ [BOOL]: 1, [BYTE]: 1, [I16]: 2, [DOUBLE]: 8 }[type] ?? body.length);
        return undefined;
    }
  };
  const kind = take(4).readUInt32BE();
  decode(STRING);
  decode(I32);
  const result = decode(STRUCT) as Struct;
  if (kind !== REPLY) {
    throw new Error(`The server refused the call (${String(result[1])}). The demo needs IoTDB 2.0 or later.`);
  }
  return result[0];
}
