import { mount } from 'svelte';
import { Host } from '../../components/shared/host.svelte';
import '../../components/shared/theme.css';
import Welcome from '../../components/welcome/Welcome.svelte';

mount(Welcome, { target: document.body, props: { host: new Host() } });
