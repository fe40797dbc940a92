export { DepartureScreen as default } from "@/components/today/departure-screen";

export const metadata = { title: "Departure" };
