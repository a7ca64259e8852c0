// No ADB and no library: each message is a kind, a time and one packet.
globalThis.start = ({ wsUrl, width, height }) => {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  document.body.append(canvas);
  const context = canvas.getContext('2d', { alpha: false });
  const decoder = new VideoDecoder({
    output(frame) {
      context.drawImage(frame, 0, 0, width, height);
      frame.close();
    },
    error: console.error,
  });
  decoder.configure({ codec: 'avc1.420033', optimizeForLatency: true });
  Object.assign(new WebSocket(wsUrl), { binaryType: 'arraybuffer' }).onmessage = ({ data }) => {
    const head = new DataView(data);
    const type = head.getUint8(0) ? 'key' : 'delta';
    decoder.decode(
      new EncodedVideoChunk({ type, timestamp: head.getFloat64(1), data: new Uint8Array(data, 9) }),
    );
  };
};
