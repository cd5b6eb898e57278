// The backend gives these names their part in a log line.
export const isBodyName = (name: string) => /^(body|message|msg|line)$/i.test(name);
export const isSeverityName = (name: string) => /^(level|severity)$/i.test(name);
