import { z } from "zod";
import { name, text } from "./common";
import { ROLES } from "./roles";

export const email = z.string().trim().toLowerCase().max(200).pipe(z.email("Give an email address"));
const anyPassword = z.string().min(1, "Give the password").max(128, "Use at most 128 characters");
export const newPassword = z
  .string()
  .min(12, "Use at least 12 characters")
  .max(128, "Use at most 128 characters");

export const roleSchema = z.enum(ROLES);

export const userSchema = z.object({ email, name: text.default(""), role: roleSchema });
export const signInSchema = z.object({ email, password: anyPassword });
export const passwordChangeSchema = z.object({ password: anyPassword, newPassword });
export const invitationSchema = z.object({
  token: z.string().max(200),
  email,
  name: text.default(""),
  password: newPassword,
});
export const keySchema = z.object({
  name,
  role: roleSchema.exclude(["admin"]).describe("The key's scope"),
});
