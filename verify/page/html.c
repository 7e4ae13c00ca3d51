#include "verify/page/html.h"

#include "base/escape.h"

#include <string.h>

void html(struct strbuf *out, const char *markup, ...)
{
    va_list arguments;
    va_start(arguments, markup);
    for (const char *mark; (mark = strstr(markup, "%s")); markup = mark + 2) {
        strbuf_append_bytes(out, markup, (size_t)(mark - markup));
        escape_xml(out, va_arg(arguments, const char *));
    }
    va_end(arguments);
    strbuf_append(out, markup);
}

const char html_style[] =
    ":root{--ink:#1f2328;--faint:#59636e;--line:#dde2e8;--paper:#f5f6f8;--blue:#0a5a9c;"
    "--good:#116329;--good-bg:#dcf5e1;--known:#7d4e00;--known-bg:#fff1c7;--bad:#b3202b;"
    "--bad-bg:#ffe0de;--mono:ui-monospace,'DejaVu Sans Mono',Menlo,Consolas,monospace}\n"
    "*{box-sizing:border-box}\n"
    "body{margin:0;background:var(--paper);color:var(--ink);overflow-wrap:anywhere;"
    "font:16px/1.5 system-ui,-apple-system,'Segoe UI',Roboto,'DejaVu Sans',sans-serif}\n"
    "header{background:#12352b;color:#fff;border-bottom:6px solid #d4a72c}\n"
    "header>div,main,footer{max-width:1160px;margin:auto;padding:0 24px}\n"
    "header>div{padding-top:32px;padding-bottom:24px}\n"
    "h1{margin:0;font-size:1.9rem;line-height:1.2}\n"
    "header p{margin:.5em 0 0;color:#c5ddd2}\n"
    "nav{display:flex;flex-wrap:wrap;gap:2px 20px;margin-top:16px;font-size:.92rem}\n"
    "nav a{color:#f3d57e;text-decoration:none}nav a:hover{text-decoration:underline}\n"
    "h2{margin:40px 0 4px;font-size:1.35rem}h3{margin:0 0 10px;font-size:1.02rem}\n"
    "h2+p,.faint,footer{color:var(--faint)}h2+p{margin:0 0 14px;max-width:52em}\n"
    "footer{padding-top:32px;padding-bottom:40px;font-size:.88rem}\n"
    ".aside{font-weight:400;color:var(--faint);margin-left:8px}dl:not(:has(dt)){margin:0}\n"
    "code{font:.86em var(--mono)}\n"
    ".card{background:#fff;border:1px solid var(--line);border-radius:10px;padding:16px 18px;"
    "margin:0 0 14px;min-width:0}\n"
    ".card>:last-child{margin-bottom:0}.card p{margin:0 0 8px}\n"
    ".scroll{overflow-x:auto}.scroll+*{margin-top:12px}\n"
    ".scroll svg{display:block;width:100%;min-width:820px;height:auto}\n"
    "table{border-collapse:collapse;overflow-wrap:normal}\n"
    ".list{width:100%;font-size:.94rem}\n"
    ".list th,.list td{padding:7px 14px 7px 0;text-align:left;vertical-align:top;"
    "border-top:1px solid var(--line)}\n"
    ".list thead th{border:0;padding-top:0;color:var(--faint);font-weight:600}\n"
    ".list .n{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}\n"
    ".list .short{color:var(--bad);font-weight:700}\n"
    ".matrix{width:100%;border-collapse:separate;border-spacing:4px}\n"
    ".matrix th{padding:4px 6px;font-size:.94rem}\n"
    ".matrix tbody th{text-align:left;position:sticky;left:0;background:#fff;white-space:nowrap;"
    "box-shadow:-4px 0 #fff,4px 0 #fff}\n"
    ".matrix td{padding:0;text-align:center}\n"
    ".matrix a,.tag{border-radius:6px;font-weight:600;font-size:.88rem;white-space:nowrap}\n"
    ".matrix a{display:block;padding:9px 8px;text-decoration:none}\n"
    ".tag{padding:2px 9px;margin-right:6px;display:inline-block}\n"
    ".pass{background:var(--good-bg);color:var(--good)}\n"
    ".known{background:var(--known-bg);color:var(--known)}\n"
    ".fail{background:var(--bad);color:#fff}.none{background:#eceff2;color:var(--faint)}\n"
    ".tally{font-size:1.08rem;font-weight:600}\n"
    ".verdict{border-top:1px solid var(--line);padding-top:10px;margin-top:10px}\n"
    ".verdict:target{background:#f3f8fd;box-shadow:0 0 0 8px #f3f8fd}\n"
    "dl{display:grid;grid-template-columns:6.5em minmax(0,1fr);gap:3px 12px;margin:8px 0 0;"
    "font-size:.94rem}\n"
    "dt{color:var(--faint)}dd{margin:0;white-space:pre-line}\n"
    "dd code,.edit{background:#eef1f4;border-radius:5px;padding:2px 7px}\n"
    "dd code{display:block;padding:6px 9px;white-space:pre-wrap;user-select:all}\n"
    ".edit{display:inline-block;margin:1px 4px 1px 0}\n"
    ".pair{display:grid;grid-template-columns:minmax(0,420px) minmax(0,1fr);gap:12px 28px}\n"
    ".pair ul{font-size:.94rem}ul{margin:0;padding-left:1.2em}li{margin-bottom:5px}\n"
    ".map{width:100%;table-layout:fixed;border-collapse:separate;border-spacing:2px;"
    "font:11px var(--mono);text-align:center}\n"
    ".map th{color:var(--faint);font-weight:400}.map td{height:20px;padding:0;border-radius:3px;"
    "background:#f3f5f7}\n"
    ".map .host,.key.host{background:#cfd8e2}\n"
    ".map .mine,.key.mine{background:var(--good);color:#fff}\n"
    ".map .clash,.key.clash{background:var(--bad);color:#fff}\n"
    ".key{display:inline-block;width:.85em;height:.85em;border-radius:3px;margin:0 5px -1px 0}\n"
    ".legend{font-size:.85rem;color:var(--faint)}.legend>span{margin-right:12px;"
    "white-space:nowrap}\n"
    "@media(max-width:760px){header>div,main,footer{padding-left:12px;padding-right:12px}"
    "h1{font-size:1.45rem}.card{padding:12px}.pair,dl{grid-template-columns:minmax(0,1fr)}"
    "dl{gap:0}dt{margin-top:6px;font-size:.82rem}.map{font-size:9px;border-spacing:1px}"
    ".matrix{border-spacing:3px}.matrix th,.matrix a{font-size:.8rem}"
    ".stack thead{display:none}.stack tr{display:block;padding:7px 0;"
    "border-top:1px solid var(--line)}.stack tr:first-child{border:0;padding-top:0}"
    ".stack th,.stack td{display:block;border:0;padding:0;overflow-wrap:anywhere}}\n"
    "@media print{body{background:#fff}nav{display:none}.card{break-inside:avoid}"
    ".scroll svg{min-width:0}*{print-color-adjust:exact}}\n";
