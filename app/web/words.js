// The page's words. The server speaks English, and sends the facts along for other languages.
const en = {
  title: "Print labels",
  otherLanguage: "中文",
  choose: "Choose a file, or drop it here",
  formats: (mib) => `PDF, PNG, JPEG, GIF, text or JPL, up to ${mib} MiB`,
  loaded: (model, width, height) => `${model}, with labels of ${width} × ${height} mm`,
  copies: "Copies",
  print: "Print",
  jobs: "Jobs",
  noJobs: "None yet.",
  cancel: "Cancel",
  testPage: "Print a test page",
  identify: "Identify",
  media: "Label size",
  defaults: "Settings",
  addPrinter: "Add a printer",
  deletePrinter: "Delete the printer",
  previewing: "Making the preview…",
  sending: "Sending…",
  sent: (number) => `Sent as job ${number}.`,
  count: (labels) => `${labels} label${labels === 1 ? "" : "s"}`,
  more: "Only the first of them are shown. All will print.",
  jpl: "This is the printer's own language. It has no preview, and is sent as it is.",
  tooLarge: (mib) => `The file is larger than the limit of ${mib} MiB.`,
  noServer: "The server does not answer.",
  unsure: "The server did not answer. Look at the jobs before you print again.",
  error: (english) => english,
  printer: { idle: "Ready", processing: "Printing", stopped: "Paused" },
  job: {
    "pending": "Waiting", "pending-held": "Waiting", "processing": "Printing",
    "processing-stopped": "Stopped", "canceled": "Cancelled", "aborted": "Failed",
    "completed": "Printed",
  },
  conditions: {},
  layout: (label) => label.note,
  symbol: (symbol) => symbol.note[0].toUpperCase() + symbol.note.slice(1),
};

function chineseScale({ exact, scale }) {
  const percent = 100 * scale;
  if (exact) return "一个像素对应一个点";
  if (!percent) return "已适配标签大小";
  if (percent < 99.99) return `缩小至 ${Math.floor(percent + 0.01)}%`;
  return percent > 100.01 ? `放大至 ${Math.ceil(percent - 0.01)}%` : "原尺寸";
}

const chineseSymbols = { "barcode": "条码", "QR code": "二维码", "Han Xin code": "汉信码" };

const zh = {
  title: "打印标签",
  otherLanguage: "English",
  choose: "选择文件，或拖放到此处",
  formats: (mib) => `PDF、PNG、JPEG、GIF、文本或 JPL，最大 ${mib} MiB`,
  loaded: (model, width, height) => `${model}，标签 ${width} × ${height} 毫米`,
  copies: "份数",
  print: "打印",
  jobs: "作业",
  noJobs: "暂无。",
  cancel: "取消",
  testPage: "打印测试页",
  identify: "识别打印机",
  media: "标签尺寸",
  defaults: "设置",
  addPrinter: "添加打印机",
  deletePrinter: "删除打印机",
  previewing: "正在生成预览…",
  sending: "正在发送…",
  sent: (number) => `已发送，作业编号 ${number}。`,
  count: (labels) => `${labels} 张标签`,
  more: "仅显示前面的标签，打印时会全部输出。",
  jpl: "这是打印机指令文件，无法预览，将原样发送。",
  tooLarge: (mib) => `文件超过了 ${mib} MiB 的上限。`,
  noServer: "服务器没有响应。",
  unsure: "服务器没有响应。再次打印前，请先查看作业列表。",
  error: (english) => `无法完成：${english}`,
  printer: { idle: "就绪", processing: "正在打印", stopped: "已暂停" },
  job: {
    "pending": "等待中", "pending-held": "等待中", "processing": "正在打印",
    "processing-stopped": "已停止", "canceled": "已取消", "aborted": "失败",
    "completed": "已打印",
  },
  conditions: {
    "cover-open": "打印机上盖未关。",
    "media-empty": "打印机缺纸。",
    "fuser-over-temp": "打印头过热，或电压异常。",
    "trimmer-jam": "切刀卡住。",
    "other": "打印机报告故障，请关机后重新开机。",
    "offline-report": "打印机离线。",
    "connecting-to-device": "正在连接打印机。",
    "output-area-full": "请取走已打印的标签。",
    "media-low": "纸张即将用完。",
    "jpl-battery-low-warning": "打印机电量不足。",
  },
  layout: (label) =>
    `第 ${label.page} 页${label.parts > 1 ? `，第 ${label.part}/${label.parts} 张` : ""}：` + [
      label.cropped && "从整页中裁出",
      label.turned && "已旋转",
      label.moved && !label.cropped && "已移动",
      chineseScale(label),
      label.leavesOut && "页面其余内容不打印",
      label.losesInk && "部分内容超出标签",
    ].filter(Boolean).join("，"),
  symbol: (symbol) =>
    `${chineseSymbols[symbol.kind] ?? symbol.kind.replace("code", "码")}：` +
    `模块宽 ${Number(symbol.module.toFixed(2))} 点，${symbol.aligned ? "已对齐" : "保持原样"}；` +
    (symbol.scans ? "应可扫描"
      : `可能无法扫描，需要${symbol.needsLength ? "长" : "宽"} ${symbol.needed} 毫米的标签`),
};

export const languages = { "en": en, "zh-CN": zh };
