// The small widgets of both panels, drawn like the editor's own.
import type { Ref, VNode } from 'preact';
import { dispatchKey, type KeyMap } from './keys';

export function Icon({ name }: { name: string }): VNode {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

interface ButtonProps {
  /** The tooltip, and the name that a screen reader gives it. */
  label: string;
  icon?: string;
  text?: string;
  /** Makes it a toggle. */
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => void;
}

/** A disabled one keeps the focus, so that the last Undo does not throw the keyboard out. */
export function Button({ label, icon, text, pressed, disabled, onClick }: ButtonProps): VNode {
  return (
    <button
      class={text ? 'action worded' : 'action'}
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      aria-disabled={disabled}
      onClick={disabled ? undefined : onClick}
    >
      {icon && <Icon name={icon} />}
      {text}
    </button>
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: [value: Value, text: string][];
  onChange: (value: Value) => void;
}

export function Choice<Value>({ label, value, options, onChange }: ChoiceProps<Value>): VNode {
  return (
    <select
      aria-label={label}
      title={label}
      value={String(value)}
      onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex]![0])}
    >
      {options.map(([option, text]) => (
        <option value={String(option)}>{text}</option>
      ))}
    </select>
  );
}

interface FieldProps {
  label: string;
  placeholder?: string;
  value: string;
  readOnly?: boolean;
  inputRef?: Ref<HTMLInputElement>;
  keys?: KeyMap;
  onInput: (value: string) => void;
  onBlur?: () => void;
}

export function TextField({ label, inputRef, keys = {}, onInput, ...rest }: FieldProps): VNode {
  return (
    <input
      {...rest}
      ref={inputRef}
      type="text"
      spellcheck={false}
      aria-label={label}
      title={label}
      onInput={({ currentTarget }) => onInput(currentTarget.value)}
      onKeyDown={(event) => dispatchKey(event, keys)}
    />
  );
}
