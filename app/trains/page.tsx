export { TrainsScreen as default } from "@/components/trains/trains-screen";

export const metadata = { title: "Trains" };
