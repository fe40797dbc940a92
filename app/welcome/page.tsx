export { WelcomeScreen as default } from "@/components/access/welcome-screen";

export const metadata = { title: "Welcome" };
