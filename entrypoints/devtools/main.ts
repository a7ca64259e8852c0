import browser from 'webextension-polyfill';

void browser.devtools.panels.create('Handset', '/icon/32.png', '/panel.html');
