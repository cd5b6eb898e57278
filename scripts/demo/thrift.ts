// Calls through Apache's Thrift library. Its package has no stubs for IoTDB, so fields go by their numbers.
import { on } from 'node:events';
import type net from 'node:net';
import { Int64, TBinaryProtocol, TFramedTransport, Thrift } from 'thrift';

/** A number is an i32, a bigint an i64, and a Map a map of strings. */
export type Value = number | bigint | string | Map<string, string> | Struct;
export interface Struct {
  [field: number]: Value | undefined;
}

const { Type, MessageType } = Thrift;

function writeField(protocol: TBinaryProtocol, id: number, value: Value): void {
  const begin = (type: Thrift.Type) => protocol.writeFieldBegin('', type, id);
  if (typeof value === 'number') {
    begin(Type.I32);
    protocol.writeI32(value);
  } else if (typeof value === 'bigint') {
    begin(Type.I64);
    protocol.writeI64(new Int64(value.toString(16)));
  } else if (typeof value === 'string') {
    begin(Type.STRING);
    protocol.writeString(value);
  } else if (value instanceof Map) {
    begin(Type.MAP);
    protocol.writeMapBegin(Type.STRING, Type.STRING, value.size);
    [...value].flat().forEach((text) => protocol.writeString(text));
  } else {
    begin(Type.STRUCT);
    writeStruct(protocol, value);
  }
}

function writeStruct(protocol: TBinaryProtocol, struct: Struct): void {
  Object.entries(struct).forEach(([id, value]: [string, Value]) => writeField(protocol, Number(id), value));
  protocol.writeFieldStop();
}

/** Maps, and the types that `Value` lacks, are skipped. */
function readValue(protocol: TBinaryProtocol, type: Thrift.Type): Value | undefined {
  switch (type) {
    case Type.I32:
      return protocol.readI32();
    case Type.I64:
      return BigInt(`0x${protocol.readI64().toOctetString()}`);
    case Type.STRING:
      return protocol.readString();
    case Type.STRUCT:
      return readStruct(protocol);
    default:
      protocol.skip(type);
      return undefined;
  }
}

function readStruct(protocol: TBinaryProtocol): Struct {
  const struct: Struct = {};
  for (let field = protocol.readFieldBegin(); field.ftype !== Type.STOP; field = protocol.readFieldBegin()) {
    struct[field.fid] = readValue(protocol, field.ftype);
  }
  return struct;
}

/** Makes one call at a time over a socket. */
export class ThriftClient {
  private readonly replies: AsyncIterator<unknown[]>;

  constructor(private readonly socket: net.Socket) {
    socket.on(
      'data',
      TFramedTransport.receiver((frame) => socket.emit('frame', frame), 0)
    );
    this.replies = on(socket, 'frame', { close: ['close'] });
  }

  async call(method: string, args: Struct): Promise<Value | undefined> {
    const request = new TBinaryProtocol(new TFramedTransport(undefined, (bytes) => bytes && this.socket.write(bytes)));
    request.writeMessageBegin(method, MessageType.CALL, 0);
    writeStruct(request, args);
    request.flush();

    const { done, value } = await this.replies.next();
    if (done) {
      throw new Error("The server hung up. The demo needs an RPC port with Thrift's binary protocol and no TLS.");
    }
    const reply = new TBinaryProtocol(value[0] as TFramedTransport);
    const { mtype } = reply.readMessageBegin();
    const result = readStruct(reply);
    if (mtype !== MessageType.REPLY) {
      throw new Error(`The server refused the call (${String(result[1])}). The demo needs IoTDB 2.0 or later.`);
    }
    return result[0];
  }
}
