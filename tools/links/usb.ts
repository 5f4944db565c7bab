import type { UsbDevice } from "../../runtime/drivers/crazyflie/link/usb-device.ts";

const [VENDOR, PRODUCT] = [0x1915, 0x7777];
/** Imported by this name, so that no bundler follows it: it is native code, and optional. */
const PACKAGE = "usb";

interface UsbPackage {
  usb: { getDevices(): Promise<(UsbDevice & { vendorId: number; productId: number })[]> };
}

/** By its index among the Crazyradios that are plugged in, or by its serial number. */
export async function findCrazyradio(
  which: number | string,
  load: () => Promise<UsbPackage> = () => import(PACKAGE),
): Promise<UsbDevice> {
  const { usb } = await load().catch((cause: unknown) => {
    throw new Error(
      "radio:// links need the optional package `usb`, which did not load: install Skein again without --omit=optional",
      { cause },
    );
  });
  // With no USB subsystem, as in a container, it rejects.
  const devices = await usb.getDevices().catch(() => []);
  const dongles = devices.filter((each) => each.vendorId === VENDOR && each.productId === PRODUCT);
  if (dongles.length === 0) throw new Error("no Crazyradio was found on USB: plug one in");
  const dongle =
    typeof which === "number"
      ? dongles[which]
      : dongles.find(({ serialNumber }) => serialNumber?.toUpperCase() === which);
  if (dongle) return dongle;
  const found = dongles.map(({ serialNumber }, index) => `${index} (${serialNumber ?? "?"})`);
  throw new Error(`there is no Crazyradio ${which}, only ${found.join(", ")}`);
}
