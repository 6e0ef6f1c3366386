import './button.css';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  label: string;
  icon?: LucideIcon;
  /** An `icon` button shows its label only as a tooltip. */
  look?: 'plain' | 'primary' | 'quiet' | 'icon';
}

export function Button({ label, icon: Icon, look = 'plain', ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button button-${look}`} aria-label={label} title={Icon && label} {...rest}>
      {Icon && <Icon size={16} />}
      {look !== 'icon' && <span>{label}</span>}
    </button>
  );
}
