export { NetworkScreen as default } from "@/components/network/network-screen";

export const metadata = { title: "Network" };
