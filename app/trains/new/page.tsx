export { NewTrainScreen as default } from "@/components/trains/train-screen";

export const metadata = { title: "New train" };
