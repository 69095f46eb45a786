"use strict";
// The CoCo's screen, in a panel beside the source while a program is debugged.
const vscode = require("vscode");

const MILLISECONDS_BETWEEN_PICTURES = 200;

const PAGE = `<!DOCTYPE html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; script-src 'nonce-screen'; style-src 'nonce-screen'">
<style nonce="screen">img { width: 100%; image-rendering: pixelated; }</style>
<img alt="The CoCo's screen">
<script nonce="screen">
addEventListener("message", (event) => (document.images[0].src = "data:image/png;base64," + event.data));
acquireVsCodeApi().postMessage("ready");
</script>`;

class Screen {
  constructor() {
    /** @type {vscode.WebviewPanel | undefined} */
    this.panel = undefined;
    this.png = "";
  }

  dispose() {
    this.panel?.dispose();
  }

  show() {
    if (this.panel) {
      return this.panel.reveal(undefined, true);
    }
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    this.panel = vscode.window.createWebviewPanel("coco.screen", "CoCo screen", place, { enableScripts: true });
    this.panel.onDidDispose(() => (this.panel = undefined));
    this.panel.webview.onDidReceiveMessage(() => this.png && this.panel?.webview.postMessage(this.png));
    this.panel.webview.html = PAGE;
  }

  /**
   * Follows one session: a picture at each stop, and several a second while the program runs.
   * @param {vscode.DebugSession} session
   * @returns {vscode.DebugAdapterTracker}
   */
  createDebugAdapterTracker(session) {
    let isRunning = false;
    let isAsking = false;
    let isFirst = true;
    const draw = async () => {
      isAsking = true;
      const { png } = await session.customRequest("cocoScreen").then(undefined, () => ({}));
      isAsking = false;
      if (!png) {
        // The built-in kernel and a bare CPU have no screen.
        return clearInterval(timer);
      }
      if (isFirst) {
        this.show();
      }
      [this.png, isFirst] = [png, false];
      this.panel?.webview.postMessage(png);
    };
    const timer = setInterval(
      () => isRunning && !isAsking && (isFirst || this.panel?.visible) && draw(),
      MILLISECONDS_BETWEEN_PICTURES,
    );
    return {
      onDidSendMessage: (message) => {
        if (message.event === "stopped" || message.event === "exited") {
          isRunning = false;
          draw();
        } else if (message.success && /^(configurationDone|continue|next|step)/.test(message.command)) {
          isRunning = true;
        }
      },
      onWillStopSession: () => clearInterval(timer),
      onExit: () => clearInterval(timer),
    };
  }
}

module.exports = { Screen };
