import './ui/theme.css';
import './ui/base.css';
import { render } from 'preact';
import { App } from './shell/App';
import { startKeeping } from './state/storage/storage';

async function start(): Promise<void> {
    // The workers start meanwhile, so waiting for the stored work does not delay the first answer.
    await startKeeping();
    render(<App />, document.getElementById('app') ?? document.body);
}

// In an older browser no menu would open. page.html then says what is needed.
if ('popover' in HTMLElement.prototype) void start();
