import './ui/theme.css';
import './ui/base.css';
import { render } from 'preact';
import { App } from './shell/App';
import { startKeeping } from './state/storage/storage';

// The workers start meanwhile, so waiting for the stored work does not delay the first answer.
void startKeeping().then(() => render(<App />, document.getElementById('app') ?? document.body));
