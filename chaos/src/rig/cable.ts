import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { LOOPBACK } from "./ports.ts";

/** A proxy that can be cut. As with a real cable, neither end is told: the bytes just stop. */
export class Cable {
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.carry(socket)).unref();
  private isCut = false;

  private constructor(private readonly target: number) {}

  /** To a port on loopback. */
  static async to(target: number): Promise<Cable> {
    const cable = new Cable(target);
    await once(cable.server.listen(0, LOOPBACK), "listening");
    return cable;
  }

  get address(): string {
    return `${LOOPBACK}:${(this.server.address() as AddressInfo).port}`;
  }

  cut(): void {
    this.isCut = true;
    for (const socket of this.sockets) socket.unpipe().pause();
  }

  /** What was sent meanwhile is lost, with its connections. */
  mend(): void {
    this.isCut = false;
    for (const socket of this.sockets) socket.destroy();
  }

  private carry(near: Socket): void {
    const far = this.isCut ? undefined : connect({ host: LOOPBACK, port: this.target, noDelay: true });
    const ends = far ? [near, far] : [near];
    for (const end of ends) {
      this.sockets.add(end);
      end.on("error", () => {});
      end.on("close", () => {
        this.sockets.delete(end);
        if (!this.isCut) for (const each of ends) each.destroy();
      });
    }
    if (far) near.pipe(far).pipe(near);
  }
}
