<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="zh_CN" sourcelanguage="en">
  <context>
    <name>hfscope</name>
    <message>
      <source>%EMAT of {value:.1f} does not count. {why}</source>
      <translation>%EMAT 为 {value:.1f}，不计入判断。{why}</translation>
    </message>
    <message>
      <source>%EMAT of {value:.1f} is under {limit}, which rules nothing out (Moyers 2007).</source>
      <translation>%EMAT 为 {value:.1f}，低于 {limit}，但不能据此排除心力衰竭（Moyers 2007）。</translation>
    </message>
    <message>
      <source>%EMAT of {value:.1f} is {limit} or more, a sign of left-ventricular dysfunction (sensitivity 44%, specificity 94%; Moyers 2007).</source>
      <translation>%EMAT 为 {value:.1f}，达到或超过 {limit}，提示左心室功能不全（灵敏度 44%，特异度 94%；Moyers 2007）。</translation>
    </message>
    <message>
      <source>%EMAT was not measured: it needs a clear ECG and sound.</source>
      <translation>未测得 %EMAT：需要清晰的心电图和心音。</translation>
    </message>
    <message>
      <source>* Uncalibrated: not to be compared between exams.</source>
      <translation>* 未校准：不可在不同检查之间比较。</translation>
    </message>
    <message>
      <source>* Uncalibrated: the delay between ECG and sound is unknown.</source>
      <translation>* 未校准：心电与心音之间的延迟未知。</translation>
    </message>
    <message>
      <source>* uncalibrated</source>
      <translation>* 未校准</translation>
    </message>
    <message>
      <source>/min</source>
      <translation>次/分</translation>
    </message>
    <message>
      <source>A QRS of {limit} ms or more lengthens it by itself.</source>
      <translation>QRS 时限达到或超过 {limit} ms 本身就会使其延长。</translation>
    </message>
    <message>
      <source>A device stopped. Start again.</source>
      <translation>有设备停止工作。请重新开始。</translation>
    </message>
    <message>
      <source>A fourth heart sound was heard (strength {value:.1f}, present from {limit:g} on hfscope's own scale). It is not counted as a sign of heart failure.</source>
      <translation>闻及第四心音（强度 {value:.1f}，按 hfscope 自定标度，{limit:g} 及以上为存在）。不计为心力衰竭征象。</translation>
    </message>
    <message>
      <source>A key needs its certificate. Choose that file too.</source>
      <translation>私钥需要配套的证书。请同时选择证书文件。</translation>
    </message>
    <message>
      <source>A lung sound needs a sample rate of 2000 Hz or more.</source>
      <translation>肺音的采样率须不低于 2000 Hz。</translation>
    </message>
    <message>
      <source>A model that hfscope train made from your ward's exams joins the shipped ones.</source>
      <translation>用 hfscope train 以本病区的检查训练出的模型，将与内置模型一同使用。</translation>
    </message>
    <message>
      <source>A murmur was heard. Valve disease can cause heart failure.</source>
      <translation>听到杂音。瓣膜病可导致心力衰竭。</translation>
    </message>
    <message>
      <source>A murmur was heard: refer for echocardiography.</source>
      <translation>闻及杂音：请转诊行超声心动图检查。</translation>
    </message>
    <message>
      <source>A new exam of the same patient: {patient}.</source>
      <translation>这是同一患者的新检查：{patient}。</translation>
    </message>
    <message>
      <source>A pass needs a value for both.</source>
      <translation>两处均有数值才能判为通过。</translation>
    </message>
    <message>
      <source>A pass needs room air. Confirm it, or repeat the round off oxygen.</source>
      <translation>须在呼吸室内空气时测量才能判为通过。请确认，或在未吸氧时重测。</translation>
    </message>
    <message>
      <source>A pass needs them to differ by {limit} or less (AAP 2025).</source>
      <translation>两者相差不超过 {limit} 个百分点才能判为通过（AAP 2025）。</translation>
    </message>
    <message>
      <source>A pass needs {limit}% or more in both (AAP 2025).</source>
      <translation>两处均达到 {limit}% 及以上才能判为通过（AAP 2025）。</translation>
    </message>
    <message>
      <source>A person has corrected the marks of this recording.</source>
      <translation>此记录的标记已经人工修正。</translation>
    </message>
    <message>
      <source>A port is a number from 1 to 65535.</source>
      <translation>端口应为 1 至 65535 之间的数字。</translation>
    </message>
    <message>
      <source>A recording is sampled too slowly to be sound. Choose another.</source>
      <translation>有一段记录的采样率过低，不可能是声音。请另选一段。</translation>
    </message>
    <message>
      <source>A report in Chinese needs a Chinese font. Install fonts-wqy-microhei.</source>
      <translation>中文报告需要中文字体。请安装 fonts-wqy-microhei。</translation>
    </message>
    <message>
      <source>A report needs a font. Install fonts-wqy-microhei.</source>
      <translation>生成报告需要字体。请安装 fonts-wqy-microhei。</translation>
    </message>
    <message>
      <source>A round less than an hour after the first is not the retest.</source>
      <translation>距首次测量不足 1 小时的测量不算作复测。</translation>
    </message>
    <message>
      <source>A sample rate of {rate} Hz can hide a murmur. Record at 2000 Hz or more.</source>
      <translation>{rate} Hz 的采样率可能漏掉杂音。请以 2000 Hz 或更高的采样率录音。</translation>
    </message>
    <message>
      <source>A sample rate of {rate} Hz is impossible.</source>
      <translation>采样率不可能为 {rate} Hz。</translation>
    </message>
    <message>
      <source>A sample rate of {rate} Hz is too low to hold a murmur. Record at 2000 Hz or more.</source>
      <translation>采样率 {rate} Hz 过低，无法记录杂音。请以 2000 Hz 或更高的采样率采集。</translation>
    </message>
    <message>
      <source>A score from the age and ten questions, for breathless adults. Heart failure is unlikely up to 3, and likely from 9. A range means that questions are open.</source>
      <translation>由年龄和十个问题得出的评分，适用于呼吸困难的成人。3 分及以下心力衰竭可能性小，9 分及以上可能性大。显示范围表示尚有问题未回答。</translation>
    </message>
    <message>
      <source>A sign of heart failure was found, but the natriuretic peptide is low.</source>
      <translation>发现心力衰竭征象，但利钠肽水平低。</translation>
    </message>
    <message>
      <source>A signal has one channel. Pass a one-dimensional array.</source>
      <translation>一个信号只能有一个通道。请传入一维数组。</translation>
    </message>
    <message>
      <source>A signal holds values that are not numbers. Mark them as gaps.</source>
      <translation>信号中含有非数值。请将其标记为缺失段。</translation>
    </message>
    <message>
      <source>A third heart sound could not be looked for: too few beats had room for one.</source>
      <translation>无法检测第三心音：舒张期足够长的心搏太少。</translation>
    </message>
    <message>
      <source>A third heart sound was heard (strength {value:.1f}, present from {limit:g} on hfscope's own scale).</source>
      <translation>闻及第三心音（强度 {value:.1f}，按 hfscope 自定标度，{limit:g} 及以上为存在）。</translation>
    </message>
    <message>
      <source>A trend needs two saved exams with the same patient ID.</source>
      <translation>查看趋势需要同一患者编号下至少两次已保存的检查。</translation>
    </message>
    <message>
      <source>AF</source>
      <translation>房颤</translation>
    </message>
    <message>
      <source>AF, by the ECG: {answer}</source>
      <translation>房颤（据心电图）：{answer}</translation>
    </message>
    <message>
      <source>ALERT</source>
      <translation>警报</translation>
    </message>
    <message>
      <source>Abnormal ECG</source>
      <translation>心电图异常</translation>
    </message>
    <message>
      <source>Abnormal heart sound</source>
      <translation>心音异常</translation>
    </message>
    <message>
      <source>About and keys</source>
      <translation>关于与快捷键</translation>
    </message>
    <message>
      <source>Account</source>
      <translation>账户</translation>
    </message>
    <message>
      <source>Add an ECG file to this sound…</source>
      <translation>为此心音添加心电文件…</translation>
    </message>
    <message>
      <source>Add and save</source>
      <translation>添加并保存</translation>
    </message>
    <message>
      <source>Add the murmur detector</source>
      <translation>加用杂音检测模型</translation>
    </message>
    <message>
      <source>Add the oximetry of the right hand and of a foot.</source>
      <translation>录入右手和任一足的血氧饱和度。</translation>
    </message>
    <message>
      <source>Address</source>
      <translation>地址</translation>
    </message>
    <message>
      <source>Address of the instrument</source>
      <translation>仪器的网络地址</translation>
    </message>
    <message>
      <source>Adult</source>
      <translation>成人</translation>
    </message>
    <message>
      <source>After</source>
      <translation>修改后</translation>
    </message>
    <message>
      <source>Against</source>
      <translation>不支持</translation>
    </message>
    <message>
      <source>Age</source>
      <translation>年龄</translation>
    </message>
    <message>
      <source>All</source>
      <translation>全部</translation>
    </message>
    <message>
      <source>All files</source>
      <translation>所有文件</translation>
    </message>
    <message>
      <source>All saved exams of this patient</source>
      <translation>该患者所有已保存的检查</translation>
    </message>
    <message>
      <source>An AE title is 1 to 16 Latin letters, digits or signs.</source>
      <translation>AE 名称应为 1 至 16 个英文字母、数字或符号。</translation>
    </message>
    <message>
      <source>An electrode is off.</source>
      <translation>有电极脱落。</translation>
    </message>
    <message>
      <source>An electrode is off. Press all three on, and check their clips.</source>
      <translation>有电极脱落。请按紧全部三个电极，并检查电极夹。</translation>
    </message>
    <message>
      <source>An irregular rhythm has no steady R-R interval to divide by.</source>
      <translation>心律不齐时没有稳定的 R-R 间期可供计算。</translation>
    </message>
    <message>
      <source>An uncalibrated sensor cannot pass a baby. Use the ward's oximeter.</source>
      <translation>不能凭未校准的传感器判定婴儿通过。请使用病区的血氧仪。</translation>
    </message>
    <message>
      <source>Analyse again</source>
      <translation>重新分析</translation>
    </message>
    <message>
      <source>Analysing…</source>
      <translation>正在分析…</translation>
    </message>
    <message>
      <source>Another baby</source>
      <translation>另一名婴儿</translation>
    </message>
    <message>
      <source>Another hfscope keeps the archive {path} busy. Close it and try again.</source>
      <translation>另一个 hfscope 正在占用档案库 {path}。请将其关闭后重试。</translation>
    </message>
    <message>
      <source>Another place for the exam</source>
      <translation>选择检查的其他保存位置</translation>
    </message>
    <message>
      <source>Any stethoscope</source>
      <translation>通用听诊器</translation>
    </message>
    <message>
      <source>Aortic</source>
      <translation>主动脉瓣区</translation>
    </message>
    <message>
      <source>Archive</source>
      <translation>档案库</translation>
    </message>
    <message>
      <source>Archive's AE title</source>
      <translation>存档服务器 AE 名称</translation>
    </message>
    <message>
      <source>Archive's address</source>
      <translation>存档服务器地址</translation>
    </message>
    <message>
      <source>Are the legs swollen?</source>
      <translation>下肢是否水肿？</translation>
    </message>
    <message>
      <source>As saved with each exam. Exams are spaced evenly, not by date.</source>
      <translation>数值取自各次检查保存时的结果。各次检查等距排列，不按日期间隔。</translation>
    </message>
    <message>
      <source>Ask a children's doctor to assess.</source>
      <translation>请儿科医生评估。</translation>
    </message>
    <message>
      <source>At the apex: left fifth space, below the middle of the collarbone.</source>
      <translation>心尖部：左锁骨中线第 5 肋间。</translation>
    </message>
    <message>
      <source>At {age} hours the baby is younger than the {limit} hours that the protocol asks for. Screen again from then, or just before an earlier discharge.</source>
      <translation>婴儿出生仅 {age} 小时，未达到筛查方案要求的 {limit} 小时。请届时再次筛查；如提前出院，则在出院前筛查。</translation>
    </message>
    <message>
      <source>Atrial fibrillation</source>
      <translation>心房颤动</translation>
    </message>
    <message>
      <source>Atrial fibrillation: {share:.1f}% of the time.</source>
      <translation>心房颤动占 {share:.1f}% 的时间。</translation>
    </message>
    <message>
      <source>Attach the ECG electrodes and place the stethoscope.</source>
      <translation>贴好心电电极，放置听诊器。</translation>
    </message>
    <message>
      <source>Averaged beat</source>
      <translation>平均心搏</translation>
    </message>
    <message>
      <source>Averaging the beats…</source>
      <translation>正在叠加平均心搏…</translation>
    </message>
    <message>
      <source>B-type natriuretic peptide, a blood test that rises in heart failure.</source>
      <translation>B 型利钠肽，一项在心力衰竭时升高的血液检查。</translation>
    </message>
    <message>
      <source>BNP or NT-proBNP</source>
      <translation>BNP 或 NT-proBNP</translation>
    </message>
    <message>
      <source>Baby of {mother}</source>
      <translation>{mother} 之婴</translation>
    </message>
    <message>
      <source>Back to the form</source>
      <translation>返回表单</translation>
    </message>
    <message>
      <source>Background</source>
      <translation>背景</translation>
    </message>
    <message>
      <source>Baud rate</source>
      <translation>波特率</translation>
    </message>
    <message>
      <source>Before</source>
      <translation>修改前</translation>
    </message>
    <message>
      <source>Begin</source>
      <translation>开始</translation>
    </message>
    <message>
      <source>Begin anew</source>
      <translation>重新开始筛查</translation>
    </message>
    <message>
      <source>Bell</source>
      <translation>钟型</translation>
    </message>
    <message>
      <source>Beside another exam of this patient</source>
      <translation>与该患者的另一次检查并排比较</translation>
    </message>
    <message>
      <source>Bin</source>
      <translation>回收站</translation>
    </message>
    <message>
      <source>Bin…</source>
      <translation>回收站…</translation>
    </message>
    <message>
      <source>Blood taken at</source>
      <translation>采血时间</translation>
    </message>
    <message>
      <source>Bluetooth is off or absent. Turn it on.</source>
      <translation>蓝牙未开启或不存在。请开启蓝牙。</translation>
    </message>
    <message>
      <source>Bluetooth needs bleak. In the checkout, run: pip install ".[ble]"</source>
      <translation>蓝牙功能需要 bleak。请在源码目录中运行：pip install ".[ble]"</translation>
    </message>
    <message>
      <source>Bluetooth patch</source>
      <translation>蓝牙贴片</translation>
    </message>
    <message>
      <source>Both are {limit}% or more and differ by {difference} or less: a pass (AAP 2025).</source>
      <translation>两处均达到 {limit}% 及以上，且相差不超过 {difference} 个百分点：通过（AAP 2025）。</translation>
    </message>
    <message>
      <source>Both files are sound files. Open the heart sound, and then add the ECG under More.</source>
      <translation>两个文件都是声音文件。请先打开心音，再在“更多”中添加心电。</translation>
    </message>
    <message>
      <source>Breathing</source>
      <translation>吸氧情况</translation>
    </message>
    <message>
      <source>Breathing rate</source>
      <translation>呼吸频率</translation>
    </message>
    <message>
      <source>Breathless</source>
      <translation>呼吸困难</translation>
    </message>
    <message>
      <source>Brest score</source>
      <translation>Brest 评分</translation>
    </message>
    <message>
      <source>Calibrate the ECG-to-sound delay</source>
      <translation>校准心电与心音之间的延迟</translation>
    </message>
    <message>
      <source>Calibrate the delay…</source>
      <translation>校准延迟…</translation>
    </message>
    <message>
      <source>Calibration</source>
      <translation>校准</translation>
    </message>
    <message>
      <source>Calibration needs an ECG and a sound input. Choose both.</source>
      <translation>校准需要心电和声音输入。请同时选择两者。</translation>
    </message>
    <message>
      <source>Calipers</source>
      <translation>测量尺</translation>
    </message>
    <message>
      <source>Calling the archive…</source>
      <translation>正在连接存档服务器…</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>取消</translation>
    </message>
    <message>
      <source>Cannot assess</source>
      <translation>无法评估</translation>
    </message>
    <message>
      <source>Cannot reach the archive at {address}. Check the address and the network.</source>
      <translation>无法连接位于 {address} 的存档服务器。请检查地址和网络。</translation>
    </message>
    <message>
      <source>Cannot read {path} ({cause}). Check its permissions and its disk.</source>
      <translation>无法读取 {path}（{cause}）。请检查其权限和所在磁盘。</translation>
    </message>
    <message>
      <source>Cannot write to {path} ({cause}). Check the disk or choose another place.</source>
      <translation>无法写入 {path}（{cause}）。请检查磁盘，或选择其他位置。</translation>
    </message>
    <message>
      <source>Change</source>
      <translation>变化</translation>
    </message>
    <message>
      <source>Change log</source>
      <translation>修改记录</translation>
    </message>
    <message>
      <source>Change log…</source>
      <translation>修改记录…</translation>
    </message>
    <message>
      <source>Change…</source>
      <translation>更改…</translation>
    </message>
    <message>
      <source>Check again</source>
      <translation>重新检测</translation>
    </message>
    <message>
      <source>Check the devices</source>
      <translation>设备自检</translation>
    </message>
    <message>
      <source>Check the devices…</source>
      <translation>设备自检…</translation>
    </message>
    <message>
      <source>Check this value.</source>
      <translation>请核对此数值。</translation>
    </message>
    <message>
      <source>Checking. Keep the sensors on the patient.</source>
      <translation>正在检测。请保持传感器贴在患者身上。</translation>
    </message>
    <message>
      <source>Chest diagram</source>
      <translation>胸部示意图</translation>
    </message>
    <message>
      <source>Choose a file</source>
      <translation>选择文件</translation>
    </message>
    <message>
      <source>Choose a folder…</source>
      <translation>选择文件夹…</translation>
    </message>
    <message>
      <source>Choose a model folder…</source>
      <translation>选择模型文件夹…</translation>
    </message>
    <message>
      <source>Choose a simulated heart rate from 25 to 250 beats a minute.</source>
      <translation>模拟心率应在每分钟 25 至 250 次之间。</translation>
    </message>
    <message>
      <source>Choose another ECG lead…</source>
      <translation>选择其他心电导联…</translation>
    </message>
    <message>
      <source>Choose another place…</source>
      <translation>选择其他位置…</translation>
    </message>
    <message>
      <source>Choose…</source>
      <translation>请选择…</translation>
    </message>
    <message>
      <source>Chronic lung disease</source>
      <translation>慢性肺病</translation>
    </message>
    <message>
      <source>Close</source>
      <translation>关闭</translation>
    </message>
    <message>
      <source>Closing the devices…</source>
      <translation>正在关闭设备…</translation>
    </message>
    <message>
      <source>Compare</source>
      <translation>对比</translation>
    </message>
    <message>
      <source>Compare two exams</source>
      <translation>对比两次检查</translation>
    </message>
    <message>
      <source>Complete what is missing before the baby goes home.</source>
      <translation>请在婴儿出院前补全缺少的项目。</translation>
    </message>
    <message>
      <source>Confirmed diagnosis</source>
      <translation>确诊结果</translation>
    </message>
    <message>
      <source>Connect the patch or the stethoscope, or choose a file.</source>
      <translation>请连接贴片或听诊器，或选择文件。</translation>
    </message>
    <message>
      <source>Connecting to {address} failed ({cause}). Turn Bluetooth on, and disconnect the device from any phone.</source>
      <translation>连接 {address} 失败（{cause}）。请开启蓝牙，并断开该设备与手机的连接。</translation>
    </message>
    <message>
      <source>Connecting…</source>
      <translation>正在连接…</translation>
    </message>
    <message>
      <source>Correct or move</source>
      <translation>更正或转移</translation>
    </message>
    <message>
      <source>Correct or move…</source>
      <translation>更正或转移…</translation>
    </message>
    <message>
      <source>Count both</source>
      <translation>合并计入</translation>
    </message>
    <message>
      <source>Crackles</source>
      <translation>湿啰音</translation>
    </message>
    <message>
      <source>Crackles, as a person answered on the form. A question mark is a model's guess.</source>
      <translation>湿啰音，以表单中的人工回答为准。问号表示模型的推测。</translation>
    </message>
    <message>
      <source>Crying covers the heart sound. Soothe the child, and record again.</source>
      <translation>哭声掩盖了心音。请安抚患儿后重新采集。</translation>
    </message>
    <message>
      <source>Crying, left out</source>
      <translation>哭声，已排除</translation>
    </message>
    <message>
      <source>DICOM port</source>
      <translation>DICOM 端口</translation>
    </message>
    <message>
      <source>DICOM takes a patient ID of up to 64 letters and digits. Correct the ID.</source>
      <translation>DICOM 的患者编号最多为 64 个字母或数字。请更正编号。</translation>
    </message>
    <message>
      <source>Damaged</source>
      <translation>已损坏</translation>
    </message>
    <message>
      <source>Date</source>
      <translation>日期</translation>
    </message>
    <message>
      <source>Date unknown</source>
      <translation>日期不详</translation>
    </message>
    <message>
      <source>De-identify: no names, IDs, dates or free text</source>
      <translation>去标识化：不含姓名、编号、日期和自由文本</translation>
    </message>
    <message>
      <source>Default model only</source>
      <translation>仅用默认模型</translation>
    </message>
    <message>
      <source>Deleted</source>
      <translation>已删除</translation>
    </message>
    <message>
      <source>Deleted exams stay here until they are restored.</source>
      <translation>已删除的检查会一直保留在此，可随时还原。</translation>
    </message>
    <message>
      <source>Delete…</source>
      <translation>删除…</translation>
    </message>
    <message>
      <source>Denoised</source>
      <translation>降噪</translation>
    </message>
    <message>
      <source>Devices</source>
      <translation>设备</translation>
    </message>
    <message>
      <source>Devices…</source>
      <translation>设备…</translation>
    </message>
    <message>
      <source>Diagnosis</source>
      <translation>诊断</translation>
    </message>
    <message>
      <source>Diaphragm</source>
      <translation>膜型</translation>
    </message>
    <message>
      <source>Diastole is {value:.0f} dB louder than systole, as with a diastolic murmur.</source>
      <translation>舒张期比收缩期响 {value:.0f} dB，可能为舒张期杂音。</translation>
    </message>
    <message>
      <source>Diastolic pressure</source>
      <translation>舒张压</translation>
    </message>
    <message>
      <source>Did the breathlessness begin at night?</source>
      <translation>呼吸困难是否在夜间发作？</translation>
    </message>
    <message>
      <source>Did the breathlessness begin suddenly?</source>
      <translation>呼吸困难是否突然发作？</translation>
    </message>
    <message>
      <source>Discard</source>
      <translation>放弃</translation>
    </message>
    <message>
      <source>Discard the exams that wait to be sent? Saved exams stay saved.</source>
      <translation>放弃等待发送的检查吗？已保存的检查不受影响。</translation>
    </message>
    <message>
      <source>Discard this recording? It has not reached the server.</source>
      <translation>要放弃这段记录吗？它尚未传到服务器。</translation>
    </message>
    <message>
      <source>Discard what was typed in the form?</source>
      <translation>要放弃表单中已填写的内容吗？</translation>
    </message>
    <message>
      <source>Discard…</source>
      <translation>放弃…</translation>
    </message>
    <message>
      <source>Do you hear crackles over the lungs?</source>
      <translation>肺部是否听到湿啰音？</translation>
    </message>
    <message>
      <source>Doctor's note</source>
      <translation>医生意见</translation>
    </message>
    <message>
      <source>Download</source>
      <translation>下载</translation>
    </message>
    <message>
      <source>Drag a mark to move it. Double-click to add or delete one.</source>
      <translation>拖动标记可移动。双击可添加或删除标记。</translation>
    </message>
    <message>
      <source>Drag to measure (C)</source>
      <translation>拖动以测量（C）</translation>
    </message>
    <message>
      <source>ECG</source>
      <translation>心电图</translation>
    </message>
    <message>
      <source>ECG file</source>
      <translation>心电文件</translation>
    </message>
    <message>
      <source>ECG height not calibrated</source>
      <translation>心电幅度未校准</translation>
    </message>
    <message>
      <source>ECG on a serial port, stethoscope on a sound input</source>
      <translation>心电接串口，听诊器接声音输入</translation>
    </message>
    <message>
      <source>ECG port</source>
      <translation>心电串口</translation>
    </message>
    <message>
      <source>ECG rate (Hz)</source>
      <translation>心电采样率（Hz）</translation>
    </message>
    <message>
      <source>ECG · large box {s:g} s · height not calibrated</source>
      <translation>心电图 · 每大格 {s:g} s · 幅度未校准</translation>
    </message>
    <message>
      <source>ECG · large box {s:g} s × {mv:g} mV</source>
      <translation>心电图 · 每大格 {s:g} s × {mv:g} mV</translation>
    </message>
    <message>
      <source>ECG: {grade}</source>
      <translation>心电：{grade}</translation>
    </message>
    <message>
      <source>EMAT counts as a sign only when this delay is known. It takes about a minute.</source>
      <translation>只有测得此延迟，EMAT 才能计为征象。校准约需 1 分钟。</translation>
    </message>
    <message>
      <source>ETZ-1 with the glove</source>
      <translation>ETZ-1 与心电手套</translation>
    </message>
    <message>
      <source>Each recording needs 5 s of sound, neither silent nor clipped. Record again.</source>
      <translation>每段记录需有 5 秒声音，且不能无声或削波。请重新采集。</translation>
    </message>
    <message>
      <source>Earlier heart failure</source>
      <translation>既往心力衰竭</translation>
    </message>
    <message>
      <source>Earlier infarction</source>
      <translation>既往心肌梗死</translation>
    </message>
    <message>
      <source>Early beats that did not start in the heart's own pacemaker.</source>
      <translation>并非起自窦房结的提前搏动。</translation>
    </message>
    <message>
      <source>Ectopic beats</source>
      <translation>异位搏动</translation>
    </message>
    <message>
      <source>Ectopic beats: {n}.</source>
      <translation>异位搏动：{n} 次。</translation>
    </message>
    <message>
      <source>Edit</source>
      <translation>编辑</translation>
    </message>
    <message>
      <source>Edit marks</source>
      <translation>编辑标记</translation>
    </message>
    <message>
      <source>Electromechanical activation time as a share of the beat. A weak ventricle takes longer from the start of QRS to the first heart sound.</source>
      <translation>电机械激动时间占心动周期的比例。心室功能减弱时，从 QRS 起点到第一心音的时间延长。</translation>
    </message>
    <message>
      <source>Electromechanical activation time: from the start of QRS to the first heart sound.</source>
      <translation>电机械激动时间：从 QRS 起点到第一心音。</translation>
    </message>
    <message>
      <source>Encrypt with TLS</source>
      <translation>使用 TLS 加密</translation>
    </message>
    <message>
      <source>Enter either BNP or NT-proBNP.</source>
      <translation>BNP 与 NT-proBNP 只填一项。</translation>
    </message>
    <message>
      <source>Enter the SpO2 of the right hand and of a foot, in room air.</source>
      <translation>请输入呼吸室内空气时右手和任一足的 SpO2。</translation>
    </message>
    <message>
      <source>Enter the address of the instrument.</source>
      <translation>请输入仪器的地址。</translation>
    </message>
    <message>
      <source>Enter the age: the cut-offs are for adults, and NT-proBNP's rise with age.</source>
      <translation>请输入年龄：各界值仅适用于成人，且 NT-proBNP 的界值随年龄升高。</translation>
    </message>
    <message>
      <source>Enter the age: the protocol starts at {n} hours.</source>
      <translation>请输入日龄：筛查方案适用于出生满 {n} 小时者。</translation>
    </message>
    <message>
      <source>Enter the rate. It is in the recorder's settings.</source>
      <translation>请输入采样率。可在记录仪的设置中查到。</translation>
    </message>
    <message>
      <source>Episodes</source>
      <translation>事件</translation>
    </message>
    <message>
      <source>Equalised</source>
      <translation>均衡后</translation>
    </message>
    <message>
      <source>Evidence</source>
      <translation>依据</translation>
    </message>
    <message>
      <source>Exam</source>
      <translation>检查</translation>
    </message>
    <message>
      <source>Exam {id} · Device profile: {devices} · Versions: {versions}</source>
      <translation>检查 {id} · 设备配置：{devices} · 版本：{versions}</translation>
    </message>
    <message>
      <source>Exams</source>
      <translation>检查范围</translation>
    </message>
    <message>
      <source>Exams stored now: {n}</source>
      <translation>本次已存档的检查：{n} 份</translation>
    </message>
    <message>
      <source>Exams that cannot be listed: {n}. {problem}</source>
      <translation>有 {n} 份检查无法列出。{problem}</translation>
    </message>
    <message>
      <source>Exams waiting in the outbox: {n}</source>
      <translation>发件箱中等待发送的检查：{n} 份</translation>
    </message>
    <message>
      <source>Exams with corrected marks that are not saved: {n}.</source>
      <translation>有 {n} 项检查的标记已修正但尚未保存。</translation>
    </message>
    <message>
      <source>Exams with this ID under another name are left out: {n}</source>
      <translation>已略去同一编号但姓名不同的检查：{n} 份</translation>
    </message>
    <message>
      <source>Export</source>
      <translation>导出</translation>
    </message>
    <message>
      <source>Export marks…</source>
      <translation>导出标记…</translation>
    </message>
    <message>
      <source>Exporting…</source>
      <translation>正在导出…</translation>
    </message>
    <message>
      <source>Extra oxygen</source>
      <translation>正在吸氧</translation>
    </message>
    <message>
      <source>FHIR R4 bundle</source>
      <translation>FHIR R4 资源包</translation>
    </message>
    <message>
      <source>Female</source>
      <translation>女</translation>
    </message>
    <message>
      <source>File</source>
      <translation>文件</translation>
    </message>
    <message>
      <source>Files written to {path}: {n}.</source>
      <translation>已将 {n} 个文件写入 {path}。</translation>
    </message>
    <message>
      <source>Fit an equaliser</source>
      <translation>拟合均衡器</translation>
    </message>
    <message>
      <source>Fit an equaliser…</source>
      <translation>拟合均衡器…</translation>
    </message>
    <message>
      <source>Follow the newborn screen's result.</source>
      <translation>请以新生儿筛查结果为准。</translation>
    </message>
    <message>
      <source>Foot</source>
      <translation>足</translation>
    </message>
    <message>
      <source>For</source>
      <translation>支持</translation>
    </message>
    <message>
      <source>For research: a folder of recordings, stage by stage</source>
      <translation>研究用：逐步查看一个文件夹中的记录</translation>
    </message>
    <message>
      <source>For the Brest score: {question}</source>
      <translation>为确定 Brest 评分：{question}</translation>
    </message>
    <message>
      <source>Form</source>
      <translation>表单</translation>
    </message>
    <message>
      <source>Format</source>
      <translation>格式</translation>
    </message>
    <message>
      <source>Found from the board</source>
      <translation>自动从采集板获取</translation>
    </message>
    <message>
      <source>Four, recorded together</source>
      <translation>四个，同时采集</translation>
    </message>
    <message>
      <source>Fourth space, just to the patient's left of the breastbone.</source>
      <translation>胸骨左缘第 4 肋间。</translation>
    </message>
    <message>
      <source>Freeze</source>
      <translation>冻结</translation>
    </message>
    <message>
      <source>From the start of QRS to the end of the T wave, corrected for rate (Fridericia).</source>
      <translation>从 QRS 起点到 T 波终点，按心率校正（Fridericia 法）。</translation>
    </message>
    <message>
      <source>From the start of the P wave to the start of QRS.</source>
      <translation>从 P 波起点到 QRS 起点。</translation>
    </message>
    <message>
      <source>Full, and lungs</source>
      <translation>完整检查加肺部</translation>
    </message>
    <message>
      <source>Full: three sites</source>
      <translation>完整：三个听诊区</translation>
    </message>
    <message>
      <source>Gallop</source>
      <translation>奔马律</translation>
    </message>
    <message>
      <source>Gestation</source>
      <translation>胎龄</translation>
    </message>
    <message>
      <source>Get a clinician to the patient now.</source>
      <translation>立即请医生到患者床旁。</translation>
    </message>
    <message>
      <source>Give the archive's host name or IP address, and nothing else.</source>
      <translation>请只填写存档服务器的主机名或 IP 地址。</translation>
    </message>
    <message>
      <source>Go to (seconds, or h:mm:ss):</source>
      <translation>跳转到（秒，或 时:分:秒）：</translation>
    </message>
    <message>
      <source>Go to a time or an event, or save a picture</source>
      <translation>跳转到某一时间或事件，或保存图片</translation>
    </message>
    <message>
      <source>Go to a time… (T)</source>
      <translation>跳转到时间…（T）</translation>
    </message>
    <message>
      <source>Half speed</source>
      <translation>半速</translation>
    </message>
    <message>
      <source>Has there been a heart attack before?</source>
      <translation>是否曾患心肌梗死？</translation>
    </message>
    <message>
      <source>Has there been acute heart failure or pulmonary oedema before?</source>
      <translation>是否曾发生急性心力衰竭或肺水肿？</translation>
    </message>
    <message>
      <source>Heart</source>
      <translation>模拟类型</translation>
    </message>
    <message>
      <source>Heart failure</source>
      <translation>心力衰竭</translation>
    </message>
    <message>
      <source>Heart rate</source>
      <translation>心率</translation>
    </message>
    <message>
      <source>Heart rate {value:.0f} a minute. Get help now.</source>
      <translation>心率每分钟 {value:.0f} 次。立即呼救。</translation>
    </message>
    <message>
      <source>Heart sound</source>
      <translation>心音</translation>
    </message>
    <message>
      <source>Heart sound and ECG report</source>
      <translation>心音与心电图报告</translation>
    </message>
    <message>
      <source>Heart sound {n}</source>
      <translation>心音 {n}</translation>
    </message>
    <message>
      <source>Heartbeats a minute, from the ECG, or from the sound if that is clearer.</source>
      <translation>每分钟心跳次数，取自心电图；心音更清晰时取自心音。</translation>
    </message>
    <message>
      <source>Height of the waveforms (G)</source>
      <translation>波形幅度（G）</translation>
    </message>
    <message>
      <source>History</source>
      <translation>病史</translation>
    </message>
    <message>
      <source>Hold the picture. A recording goes on.</source>
      <translation>暂停画面。正在进行的采集不受影响。</translation>
    </message>
    <message>
      <source>Hold the stethoscope still, and keep the room quiet.</source>
      <translation>请持稳听诊器，并保持室内安静。</translation>
    </message>
    <message>
      <source>Host name or IP address</source>
      <translation>主机名或 IP 地址</translation>
    </message>
    <message>
      <source>How long the ventricles take to be activated, on the ECG.</source>
      <translation>心电图上心室激动所需的时间。</translation>
    </message>
    <message>
      <source>How old is the patient?</source>
      <translation>患者多大年龄？</translation>
    </message>
    <message>
      <source>ID</source>
      <translation>编号</translation>
    </message>
    <message>
      <source>IQR is the spread of the middle half of the beats.</source>
      <translation>IQR 为各心搏测量值的四分位距。</translation>
    </message>
    <message>
      <source>If the patient is breathless, send a BNP or NT-proBNP.</source>
      <translation>若患者呼吸困难，请送检 BNP 或 NT-proBNP。</translation>
    </message>
    <message>
      <source>If the patient is unwell, ask the doctor to look for another cause.</source>
      <translation>若患者不适，请医生查找其他原因。</translation>
    </message>
    <message>
      <source>In room air</source>
      <translation>呼吸室内空气</translation>
    </message>
    <message>
      <source>In {path}: {fault}</source>
      <translation>{path} 中：{fault}</translation>
    </message>
    <message>
      <source>Incomplete</source>
      <translation>未完成</translation>
    </message>
    <message>
      <source>Incomplete: oximetry needs its retest, and the heart sound has not been judged.</source>
      <translation>未完成：血氧需要复测，且心音尚未判读。</translation>
    </message>
    <message>
      <source>Incomplete: the heart sound has not been judged.</source>
      <translation>未完成：心音尚未判读。</translation>
    </message>
    <message>
      <source>Incomplete: there is no valid oximetry yet.</source>
      <translation>未完成：尚无有效的血氧测量。</translation>
    </message>
    <message>
      <source>Incomplete: there is no valid oximetry, and the heart sound has not been judged.</source>
      <translation>未完成：尚无有效的血氧测量，且心音尚未判读。</translation>
    </message>
    <message>
      <source>Indeterminate</source>
      <translation>不确定</translation>
    </message>
    <message>
      <source>Instrument</source>
      <translation>仪器</translation>
    </message>
    <message>
      <source>Irregular rhythm</source>
      <translation>心律不齐</translation>
    </message>
    <message>
      <source>Is breathing worse lying flat (orthopnoea)?</source>
      <translation>平卧时呼吸困难是否加重（端坐呼吸）？</translation>
    </message>
    <message>
      <source>Is the ST segment abnormal on a twelve-lead ECG?</source>
      <translation>十二导联心电图的 ST 段是否异常？</translation>
    </message>
    <message>
      <source>Is there a chronic lung disease?</source>
      <translation>是否患有慢性肺病？</translation>
    </message>
    <message>
      <source>Is there atrial fibrillation or flutter?</source>
      <translation>是否有心房颤动或心房扑动？</translation>
    </message>
    <message>
      <source>Is this still {patient}? Recording again replaces the earlier heart sound, and keeps the oximetry.</source>
      <translation>仍是 {patient} 吗？重新采集将替换先前的心音，血氧测量则予以保留。</translation>
    </message>
    <message>
      <source>Is this still {patient}? The recording would join the exam of {time}.</source>
      <translation>仍是 {patient} 吗？本次采集将并入 {time} 的检查。</translation>
    </message>
    <message>
      <source>It is sending.</source>
      <translation>正在发送数据。</translation>
    </message>
    <message>
      <source>It is uncalibrated: the delay between the ECG and the sound is unknown.</source>
      <translation>该值未校准：心电与心音之间的延迟未知。</translation>
    </message>
    <message>
      <source>It sends nothing.</source>
      <translation>未发送任何数据。</translation>
    </message>
    <message>
      <source>Its private key</source>
      <translation>对应的私钥</translation>
    </message>
    <message>
      <source>Judging the cycles…</source>
      <translation>正在判读心动周期…</translation>
    </message>
    <message>
      <source>Keep them</source>
      <translation>保留</translation>
    </message>
    <message>
      <source>Kept on this phone, and not yet analysed. It is sent when the server can be reached. Do not wait for it if the patient is unwell.</source>
      <translation>已保存在本手机，尚未分析。连上服务器后会自动发送。若患者情况不好，请勿等待结果。</translation>
    </message>
    <message>
      <source>Kept on this phone, and not yet analysed. Log in to send it.</source>
      <translation>已保存在本手机，尚未分析。请登录以发送。</translation>
    </message>
    <message>
      <source>Kind of exam</source>
      <translation>检查类型</translation>
    </message>
    <message>
      <source>Kind of peptide</source>
      <translation>利钠肽种类</translation>
    </message>
    <message>
      <source>LBBB</source>
      <translation>左束支阻滞</translation>
    </message>
    <message>
      <source>Later</source>
      <translation>稍后</translation>
    </message>
    <message>
      <source>Lead, by name or number, such as V5 or 3:</source>
      <translation>导联名称或序号，例如 V5 或 3：</translation>
    </message>
    <message>
      <source>Leads off</source>
      <translation>导联脱落</translation>
    </message>
    <message>
      <source>Leave the form, so that Space starts</source>
      <translation>退出表单，以便用空格键开始采集</translation>
    </message>
    <message>
      <source>Left</source>
      <translation>左</translation>
    </message>
    <message>
      <source>Left bundle-branch block</source>
      <translation>左束支传导阻滞</translation>
    </message>
    <message>
      <source>Left lung base</source>
      <translation>左肺底</translation>
    </message>
    <message>
      <source>Left out</source>
      <translation>已排除</translation>
    </message>
    <message>
      <source>Left-ventricular ejection fraction</source>
      <translation>左心室射血分数</translation>
    </message>
    <message>
      <source>Left-ventricular systolic time: from the first heart sound to the second.</source>
      <translation>左心室收缩时间：从第一心音到第二心音。</translation>
    </message>
    <message>
      <source>Leg oedema</source>
      <translation>下肢水肿</translation>
    </message>
    <message>
      <source>Length of the recording</source>
      <translation>采集时长</translation>
    </message>
    <message>
      <source>Libraries</source>
      <translation>程序库</translation>
    </message>
    <message>
      <source>Limits:</source>
      <translation>局限性：</translation>
    </message>
    <message>
      <source>Line {line} of {path} has the site “{site}”. Use one of: {choices}.</source>
      <translation>{path} 第 {line} 行的听诊区为“{site}”。请使用以下之一：{choices}。</translation>
    </message>
    <message>
      <source>Line {line} of {path} has “{cell}” where a number should be, and {count} more lines are like it. Leave only numbers in that column.</source>
      <translation>{path} 第 {line} 行应为数字处是“{cell}”，另有 {count} 行与此类似。请在该列中只保留数字。</translation>
    </message>
    <message>
      <source>Line {line} of {path} names no file. Fill in its pcg or ecg cell.</source>
      <translation>{path} 第 {line} 行未指定文件。请填写其 pcg 或 ecg 单元格。</translation>
    </message>
    <message>
      <source>Listen</source>
      <translation>听音</translation>
    </message>
    <message>
      <source>Listen from the cursor, or pause (P)</source>
      <translation>从光标处播放，或暂停（P）</translation>
    </message>
    <message>
      <source>Listen live</source>
      <translation>实时监听</translation>
    </message>
    <message>
      <source>Listen to the lungs, and answer Crackles on the form.</source>
      <translation>请听诊肺部，并在表单中回答“湿啰音”。</translation>
    </message>
    <message>
      <source>Listen with noise removed (D)</source>
      <translation>播放降噪后的声音（D）</translation>
    </message>
    <message>
      <source>Listening filter</source>
      <translation>听诊滤波</translation>
    </message>
    <message>
      <source>Little is left under 100 Hz, where the heart sounds are. Turn off voice processing (audio enhancements) for this microphone.</source>
      <translation>心音所在的 100 Hz 以下频段几乎没有信号。请关闭此麦克风的语音处理（音频增强）。</translation>
    </message>
    <message>
      <source>Live</source>
      <translation>实时</translation>
    </message>
    <message>
      <source>Live signals</source>
      <translation>实时信号</translation>
    </message>
    <message>
      <source>Loading the model…</source>
      <translation>正在加载模型…</translation>
    </message>
    <message>
      <source>Log</source>
      <translation>日志</translation>
    </message>
    <message>
      <source>Log in</source>
      <translation>登录</translation>
    </message>
    <message>
      <source>Log out</source>
      <translation>退出登录</translation>
    </message>
    <message>
      <source>Look for devices again</source>
      <translation>重新查找设备</translation>
    </message>
    <message>
      <source>Looking for devices…</source>
      <translation>正在查找设备…</translation>
    </message>
    <message>
      <source>Loudest at</source>
      <translation>最响部位</translation>
    </message>
    <message>
      <source>Loudness</source>
      <translation>响度</translation>
    </message>
    <message>
      <source>Lung</source>
      <translation>肺</translation>
    </message>
    <message>
      <source>Lung sound</source>
      <translation>肺音</translation>
    </message>
    <message>
      <source>Lungs</source>
      <translation>肺部</translation>
    </message>
    <message>
      <source>Male</source>
      <translation>男</translation>
    </message>
    <message>
      <source>Marking the ECG's waves…</source>
      <translation>正在标记心电波形…</translation>
    </message>
    <message>
      <source>Marking the heart sounds…</source>
      <translation>正在标记心音…</translation>
    </message>
    <message>
      <source>Measurements</source>
      <translation>测量值</translation>
    </message>
    <message>
      <source>Median of {n} beats, aligned on R</source>
      <translation>{n} 个心搏的中位波形，以 R 波对齐</translation>
    </message>
    <message>
      <source>Median of {n} beats, aligned on S1</source>
      <translation>{n} 个心搏的中位波形，以 S1 对齐</translation>
    </message>
    <message>
      <source>Medians, with the interquartile range over beats in brackets.</source>
      <translation>数值为中位数，括号内为各心搏的四分位距。</translation>
    </message>
    <message>
      <source>Menu entries are for Linux. Make a shortcut to hfscope instead.</source>
      <translation>菜单项仅适用于 Linux。请改为创建 hfscope 的快捷方式。</translation>
    </message>
    <message>
      <source>Mitral</source>
      <translation>二尖瓣区</translation>
    </message>
    <message>
      <source>Model</source>
      <translation>模型</translation>
    </message>
    <message>
      <source>Model folder</source>
      <translation>模型文件夹</translation>
    </message>
    <message>
      <source>Model…</source>
      <translation>模型…</translation>
    </message>
    <message>
      <source>More</source>
      <translation>更多</translation>
    </message>
    <message>
      <source>Mother's ID</source>
      <translation>母亲编号</translation>
    </message>
    <message>
      <source>Move this exam to the bin?
{exam}

It can be restored from there.</source>
      <translation>将此检查移入回收站吗？
{exam}

之后可从回收站还原。</translation>
    </message>
    <message>
      <source>Move to the bin</source>
      <translation>移入回收站</translation>
    </message>
    <message>
      <source>Murmur</source>
      <translation>杂音</translation>
    </message>
    <message>
      <source>Name</source>
      <translation>姓名</translation>
    </message>
    <message>
      <source>Name or ID</source>
      <translation>姓名或编号</translation>
    </message>
    <message>
      <source>Name, ID or date</source>
      <translation>姓名、编号或日期</translation>
    </message>
    <message>
      <source>Nearly all samples were lost. Bring the phone nearer, and retake.</source>
      <translation>几乎所有采样都已丢失。请将手机靠近后重新采集。</translation>
    </message>
    <message>
      <source>New patient</source>
      <translation>新患者</translation>
    </message>
    <message>
      <source>Newborn</source>
      <translation>新生儿</translation>
    </message>
    <message>
      <source>Newborn heart screening report</source>
      <translation>新生儿心脏筛查报告</translation>
    </message>
    <message>
      <source>Newborn instrument on the network</source>
      <translation>网络连接的新生儿筛查仪</translation>
    </message>
    <message>
      <source>Next event (N)</source>
      <translation>下一事件（N）</translation>
    </message>
    <message>
      <source>Next: {step}</source>
      <translation>下一步：{step}</translation>
    </message>
    <message>
      <source>No</source>
      <translation>否</translation>
    </message>
    <message>
      <source>No BNP or NT-proBNP has been entered.</source>
      <translation>尚未输入 BNP 或 NT-proBNP。</translation>
    </message>
    <message>
      <source>No Bluetooth device {address} is in range. Switch it on and bring it nearer.</source>
      <translation>附近没有蓝牙设备 {address}。请将其开机并移近。</translation>
    </message>
    <message>
      <source>No archive is set yet. Its administrator can give you these details.</source>
      <translation>尚未设置存档服务器。以下信息可向其管理员索取。</translation>
    </message>
    <message>
      <source>No column of {path} looks like an ECG. Put the heading ecg over the right one.</source>
      <translation>{path} 中没有像心电数据的列。请在正确的列上加标题 ecg。</translation>
    </message>
    <message>
      <source>No device</source>
      <translation>无设备</translation>
    </message>
    <message>
      <source>No device is chosen. Choose an ECG port or a sound input.</source>
      <translation>未选择设备。请选择心电串口或声音输入。</translation>
    </message>
    <message>
      <source>No device was found. Plug in the ECG or the stethoscope, or open Devices.</source>
      <translation>未找到设备。请接入心电采集板或听诊器，或打开“设备”。</translation>
    </message>
    <message>
      <source>No exam matches.</source>
      <translation>没有匹配的检查。</translation>
    </message>
    <message>
      <source>No file is overwritten.</source>
      <translation>不会覆盖任何已有文件。</translation>
    </message>
    <message>
      <source>No heart sound was recorded. Record again with the stethoscope.</source>
      <translation>未采集到心音。请使用听诊器重新采集。</translation>
    </message>
    <message>
      <source>No heartbeat</source>
      <translation>无心跳</translation>
    </message>
    <message>
      <source>No heartbeat can be heard, only noise. Place the stethoscope firmly on bare skin over the heart, in a quiet room.</source>
      <translation>只有噪声，听不到心搏。请在安静的房间内，将听诊器紧贴心前区裸露的皮肤。</translation>
    </message>
    <message>
      <source>No heartbeats were found in the ECG. Check the patient, the electrodes and the sample rate.</source>
      <translation>心电图中未发现心搏。请查看患者，并检查电极和采样率。</translation>
    </message>
    <message>
      <source>No instrument answers at {address}. Check the address, the network cable and its power, and that no other computer is using it.</source>
      <translation>{address} 处没有仪器应答。请检查地址、网线和电源，并确认没有其他电脑正在使用它。</translation>
    </message>
    <message>
      <source>No murmur was heard.</source>
      <translation>未听到杂音。</translation>
    </message>
    <message>
      <source>No name yet</source>
      <translation>尚未填写姓名</translation>
    </message>
    <message>
      <source>No patch was found. Switch it on, and search again.</source>
      <translation>未找到贴片。请将其开机后重新搜索。</translation>
    </message>
    <message>
      <source>No recording was given. Name a sound file, an ECG or both.</source>
      <translation>未指定记录。请指定声音文件、心电文件或两者。</translation>
    </message>
    <message>
      <source>No result</source>
      <translation>无结果</translation>
    </message>
    <message>
      <source>No result yet</source>
      <translation>尚无结果</translation>
    </message>
    <message>
      <source>No signal</source>
      <translation>无信号</translation>
    </message>
    <message>
      <source>No signal arrives. Check that the device is on.</source>
      <translation>没有收到信号。请确认设备已开机。</translation>
    </message>
    <message>
      <source>No signs found</source>
      <translation>未发现征象</translation>
    </message>
    <message>
      <source>No signs were found, and the low natriuretic peptide makes heart failure unlikely.</source>
      <translation>未发现征象，且利钠肽水平低，心力衰竭的可能性小。</translation>
    </message>
    <message>
      <source>No signs were found, but heart failure is not excluded.</source>
      <translation>未发现征象，但不能排除心力衰竭。</translation>
    </message>
    <message>
      <source>No simulated heart is called {kind}. Use {kinds}.</source>
      <translation>没有名为 {kind} 的模拟类型。请使用 {kinds}。</translation>
    </message>
    <message>
      <source>No third heart sound was heard (strength {value:.1f}, present from {limit:g} on hfscope's own scale), which rules nothing out.</source>
      <translation>未闻及第三心音（强度 {value:.1f}，按 hfscope 自定标度，{limit:g} 及以上为存在），但不能据此排除心力衰竭。</translation>
    </message>
    <message>
      <source>No unbroken stretch of heart sound is long enough. Record again, for longer.</source>
      <translation>没有足够长的连续心音。请延长时间重新采集。</translation>
    </message>
    <message>
      <source>Noise, left out</source>
      <translation>噪声，已排除</translation>
    </message>
    <message>
      <source>Noisy room</source>
      <translation>嘈杂环境</translation>
    </message>
    <message>
      <source>None was found. Plug the ECG board in, with a cable that carries data.</source>
      <translation>未找到。请用可传输数据的线缆接入心电采集板。</translation>
    </message>
    <message>
      <source>None was found. Plug the stethoscope in.</source>
      <translation>未找到。请接入听诊器。</translation>
    </message>
    <message>
      <source>Normal</source>
      <translation>正常</translation>
    </message>
    <message>
      <source>Not assessed</source>
      <translation>未评估</translation>
    </message>
    <message>
      <source>Not confirmed</source>
      <translation>未确诊</translation>
    </message>
    <message>
      <source>Not every site could be judged. The finding rests on the others.</source>
      <translation>并非所有听诊区都能判读。此结论基于其余听诊区。</translation>
    </message>
    <message>
      <source>Not heart failure</source>
      <translation>非心力衰竭</translation>
    </message>
    <message>
      <source>Not stored yet. {problem} hfscope keeps trying while it is open.</source>
      <translation>尚未存档。{problem} hfscope 在运行期间会持续重试。</translation>
    </message>
    <message>
      <source>Not used</source>
      <translation>不使用</translation>
    </message>
    <message>
      <source>Note</source>
      <translation>备注</translation>
    </message>
    <message>
      <source>Note the result. Screen again if the baby becomes unwell.</source>
      <translation>记录结果。若婴儿出现不适，请再次筛查。</translation>
    </message>
    <message>
      <source>Nothing answers at {port}. Check the address, and that its server runs.</source>
      <translation>{port} 无应答。请检查地址，并确认其服务正在运行。</translation>
    </message>
    <message>
      <source>Nothing comes from {port}. Check that it is the ECG board's port, and that the board is on.</source>
      <translation>{port} 没有数据。请确认这是心电采集板的端口，且采集板已通电。</translation>
    </message>
    <message>
      <source>Nothing was recorded. Record for longer.</source>
      <translation>未采集到任何数据。请延长采集时间。</translation>
    </message>
    <message>
      <source>Obesity lowers these peptides, and can halve the cut-offs. Kidney disease and atrial fibrillation raise them.</source>
      <translation>肥胖会降低利钠肽水平，界值可能需减半；肾脏疾病和心房颤动则使其升高。</translation>
    </message>
    <message>
      <source>Of the file's ECG leads, {lead} was read. --lead chooses another.</source>
      <translation>已读取文件中的 {lead} 导联。可用 --lead 选择其他导联。</translation>
    </message>
    <message>
      <source>On the back, below the left shoulder blade. Ask for slow, deep breaths.</source>
      <translation>背部，左肩胛骨下方。请患者缓慢深呼吸。</translation>
    </message>
    <message>
      <source>On the back, below the right shoulder blade. Ask for slow, deep breaths.</source>
      <translation>背部，右肩胛骨下方。请患者缓慢深呼吸。</translation>
    </message>
    <message>
      <source>One site by itself sounds abnormal ({site}, probability {p:.2f}). Listen there again.</source>
      <translation>有一个听诊区单独判断为异常（{site}，概率 {p:.2f}）。请在该处重新听诊。</translation>
    </message>
    <message>
      <source>One table, a row for each exam</source>
      <translation>汇总表，每次检查一行</translation>
    </message>
    <message>
      <source>One, moved from site to site</source>
      <translation>一个，依次移至各听诊区</translation>
    </message>
    <message>
      <source>Only if the archive asks for one</source>
      <translation>仅在存档服务器要求时填写</translation>
    </message>
    <message>
      <source>Onset at night</source>
      <translation>夜间发作</translation>
    </message>
    <message>
      <source>Open</source>
      <translation>打开</translation>
    </message>
    <message>
      <source>Open a file</source>
      <translation>打开文件</translation>
    </message>
    <message>
      <source>Open a folder or a manifest. Step through it with J and K.</source>
      <translation>请打开文件夹或清单。用 J 和 K 键逐项查看。</translation>
    </message>
    <message>
      <source>Open a folder…</source>
      <translation>打开文件夹…</translation>
    </message>
    <message>
      <source>Open a manifest…</source>
      <translation>打开清单…</translation>
    </message>
    <message>
      <source>Open the ECG's file by itself to choose its lead.</source>
      <translation>请单独打开心电文件以选择导联。</translation>
    </message>
    <message>
      <source>Open the exam</source>
      <translation>打开该检查</translation>
    </message>
    <message>
      <source>Open the folder</source>
      <translation>打开文件夹</translation>
    </message>
    <message>
      <source>Open…</source>
      <translation>打开…</translation>
    </message>
    <message>
      <source>Or pick a patient of the archive</source>
      <translation>或从档案库中选择患者</translation>
    </message>
    <message>
      <source>Other</source>
      <translation>其他</translation>
    </message>
    <message>
      <source>Other findings need a clinician's attention.</source>
      <translation>另有其他发现需要医生关注。</translation>
    </message>
    <message>
      <source>Other site</source>
      <translation>其他部位</translation>
    </message>
    <message>
      <source>Oximetry</source>
      <translation>血氧测量</translation>
    </message>
    <message>
      <source>Oximetry did not pass: retest once, after an hour.</source>
      <translation>血氧筛查未达标：请在 1 小时后复测一次。</translation>
    </message>
    <message>
      <source>Oximetry failed: get prompt clinical assessment, and refer for echocardiography.</source>
      <translation>血氧筛查未通过：请立即进行临床评估，并转诊行超声心动图检查。</translation>
    </message>
    <message>
      <source>Oximetry…</source>
      <translation>录入血氧…</translation>
    </message>
    <message>
      <source>Oxygen saturation by pulse oximetry, in the latest round.</source>
      <translation>最近一轮脉搏血氧测得的血氧饱和度。</translation>
    </message>
    <message>
      <source>PDF report</source>
      <translation>PDF 报告</translation>
    </message>
    <message>
      <source>PDF report in {language}…</source>
      <translation>PDF 报告（{language}）…</translation>
    </message>
    <message>
      <source>Pacemaker</source>
      <translation>起搏器</translation>
    </message>
    <message>
      <source>Pacing lengthens it by itself.</source>
      <translation>起搏本身就会使其延长。</translation>
    </message>
    <message>
      <source>Part of the ECG was lost. Check the cable or the wireless link.</source>
      <translation>部分心电数据丢失。请检查线缆或无线连接。</translation>
    </message>
    <message>
      <source>Part of the exam could not be judged.</source>
      <translation>部分检查内容无法判断。</translation>
    </message>
    <message>
      <source>Pass</source>
      <translation>通过</translation>
    </message>
    <message>
      <source>Password</source>
      <translation>密码</translation>
    </message>
    <message>
      <source>Past exams</source>
      <translation>既往检查</translation>
    </message>
    <message>
      <source>Patch</source>
      <translation>贴片</translation>
    </message>
    <message>
      <source>Patient</source>
      <translation>患者</translation>
    </message>
    <message>
      <source>Patient ID</source>
      <translation>患者编号</translation>
    </message>
    <message>
      <source>Pauses</source>
      <translation>停搏</translation>
    </message>
    <message>
      <source>Perfusion</source>
      <translation>灌注指数</translation>
    </message>
    <message>
      <source>Permissions</source>
      <translation>权限</translation>
    </message>
    <message>
      <source>Picture</source>
      <translation>图片</translation>
    </message>
    <message>
      <source>Pitch over time (S)</source>
      <translation>频率随时间的变化（S）</translation>
    </message>
    <message>
      <source>Place one sensor at each site. They are recorded together.</source>
      <translation>在每个听诊区各放置一个传感器，将同时采集。</translation>
    </message>
    <message>
      <source>Plain lines carry only an ECG, and this recording has none.</source>
      <translation>纯文本行只能传输心电，而此记录不含心电。</translation>
    </message>
    <message>
      <source>Play a recording…</source>
      <translation>播放一段记录…</translation>
    </message>
    <message>
      <source>Play the seconds that voted for a finding, strongest first (E)</source>
      <translation>播放支持阳性结论的片段，从最强的开始（E）</translation>
    </message>
    <message>
      <source>Port {port} is not free. Choose another.</source>
      <translation>端口 {port} 已被占用。请另选一个。</translation>
    </message>
    <message>
      <source>PortAudio is missing. On Debian or Ubuntu run: sudo apt install libportaudio2</source>
      <translation>缺少 PortAudio。在 Debian 或 Ubuntu 上请运行：sudo apt install libportaudio2</translation>
    </message>
    <message>
      <source>Preparing the waveforms…</source>
      <translation>正在准备波形…</translation>
    </message>
    <message>
      <source>Press Begin when the sensors are in place.</source>
      <translation>传感器放好后，请按“开始”。</translation>
    </message>
    <message>
      <source>Press Start acquisition, or the space bar.</source>
      <translation>按“开始采集”或空格键。</translation>
    </message>
    <message>
      <source>Print</source>
      <translation>打印</translation>
    </message>
    <message>
      <source>Profile</source>
      <translation>设备配置</translation>
    </message>
    <message>
      <source>Pulmonic</source>
      <translation>肺动脉瓣区</translation>
    </message>
    <message>
      <source>Pulse</source>
      <translation>脉率</translation>
    </message>
    <message>
      <source>Pulse oximetry</source>
      <translation>脉搏血氧</translation>
    </message>
    <message>
      <source>Pulse oximetry: the last {n} of {total} rounds</source>
      <translation>脉搏血氧：共 {total} 次，显示最近 {n} 次</translation>
    </message>
    <message>
      <source>Pulse wave</source>
      <translation>脉搏波</translation>
    </message>
    <message>
      <source>Put the three electrodes close together on a forearm, and rest the stethoscope on the positive one. When asked, tap the stethoscope sharply about once a second.</source>
      <translation>将三个电极紧挨着贴在一侧前臂上，把听诊器放在正极电极上。出现提示后，约每秒一次干脆地轻叩听诊器。</translation>
    </message>
    <message>
      <source>QRS width</source>
      <translation>QRS 时限</translation>
    </message>
    <message>
      <source>Quick, and lungs</source>
      <translation>快速检查加肺部</translation>
    </message>
    <message>
      <source>Quick: mitral</source>
      <translation>快速：二尖瓣区</translation>
    </message>
    <message>
      <source>R, S1 and S2 marks, as CSV and WFDB</source>
      <translation>R、S1 和 S2 标记（CSV 和 WFDB）</translation>
    </message>
    <message>
      <source>Rate {low:.0f} to {high:.0f}, median {middle:.0f}.</source>
      <translation>心率 {low:.0f} 至 {high:.0f}，中位数 {middle:.0f}。</translation>
    </message>
    <message>
      <source>Raw. Tap a lane to hear it.</source>
      <translation>原始信号。点按任一行即可试听。</translation>
    </message>
    <message>
      <source>Read the sensor</source>
      <translation>读取传感器</translation>
    </message>
    <message>
      <source>Read {result} against the laboratory's range for children.</source>
      <translation>请对照检验科的儿童参考范围解读 {result}。</translation>
    </message>
    <message>
      <source>Reading the rhythm…</source>
      <translation>正在判读心律…</translation>
    </message>
    <message>
      <source>Reading {device} failed ({cause}). Unplug it and plug it in again.</source>
      <translation>读取{device}失败（{cause}）。请拔下后重新插入。</translation>
    </message>
    <message>
      <source>Reading…</source>
      <translation>正在读取…</translation>
    </message>
    <message>
      <source>Reason</source>
      <translation>入院原因</translation>
    </message>
    <message>
      <source>Reason for admission</source>
      <translation>入院原因</translation>
    </message>
    <message>
      <source>Record</source>
      <translation>采集</translation>
    </message>
    <message>
      <source>Record a twelve-lead ECG.</source>
      <translation>请做十二导联心电图。</translation>
    </message>
    <message>
      <source>Record again at this site: {site}? Its earlier recording is replaced.</source>
      <translation>重新采集{site}吗？该处先前的记录将被替换。</translation>
    </message>
    <message>
      <source>Record all sites again? The earlier recordings are replaced.</source>
      <translation>重新采集全部听诊区吗？先前的记录将被替换。</translation>
    </message>
    <message>
      <source>Record the heart sound again. If that fails, tell the doctor.</source>
      <translation>请重新采集心音。若仍不成功，请告知医生。</translation>
    </message>
    <message>
      <source>Record the same sound for 5 s or more with this stethoscope and, beside it, with a reference stethoscope. Then choose the two sound files.</source>
      <translation>将本听诊器与参考听诊器并排放置，采集同一声音至少 5 秒，然后选择这两个声音文件。</translation>
    </message>
    <message>
      <source>Recorded, and not yet sent. Fill in what you know, then send it.</source>
      <translation>已采集，尚未发送。请填写已知信息后发送。</translation>
    </message>
    <message>
      <source>Recording</source>
      <translation>正在采集</translation>
    </message>
    <message>
      <source>Recording to play</source>
      <translation>要播放的记录</translation>
    </message>
    <message>
      <source>Recordings</source>
      <translation>记录</translation>
    </message>
    <message>
      <source>Recordings and exams</source>
      <translation>记录与检查</translation>
    </message>
    <message>
      <source>Recover</source>
      <translation>恢复</translation>
    </message>
    <message>
      <source>Recovered</source>
      <translation>已恢复</translation>
    </message>
    <message>
      <source>Refer</source>
      <translation>转诊</translation>
    </message>
    <message>
      <source>Remove</source>
      <translation>删除</translation>
    </message>
    <message>
      <source>Remove the last round</source>
      <translation>删除上一次测量</translation>
    </message>
    <message>
      <source>Remove the round of {round}? Do so only if it was entered by mistake.</source>
      <translation>删除 {round} 这次测量吗？请仅在录入有误时删除。</translation>
    </message>
    <message>
      <source>Repeat the oximetry when it is due.</source>
      <translation>到时请复测血氧。</translation>
    </message>
    <message>
      <source>Replace</source>
      <translation>替换</translation>
    </message>
    <message>
      <source>Research software, not a certified medical device.</source>
      <translation>本软件仅供研究使用，不是经认证的医疗器械。</translation>
    </message>
    <message>
      <source>Restore</source>
      <translation>还原</translation>
    </message>
    <message>
      <source>Restored</source>
      <translation>已还原</translation>
    </message>
    <message>
      <source>Result</source>
      <translation>结果</translation>
    </message>
    <message>
      <source>Results</source>
      <translation>结果</translation>
    </message>
    <message>
      <source>Retake</source>
      <translation>重新采集</translation>
    </message>
    <message>
      <source>Retake a site…</source>
      <translation>重新采集某个听诊区…</translation>
    </message>
    <message>
      <source>Retake each site that could not be judged.</source>
      <translation>请重新采集无法判断的各部位。</translation>
    </message>
    <message>
      <source>Retake: {site}</source>
      <translation>重新采集：{site}</translation>
    </message>
    <message>
      <source>Retest</source>
      <translation>待复测</translation>
    </message>
    <message>
      <source>Retest due: {time}</source>
      <translation>复测时间：{time}</translation>
    </message>
    <message>
      <source>Reviewed by</source>
      <translation>审核医师</translation>
    </message>
    <message>
      <source>Rhythm</source>
      <translation>心律</translation>
    </message>
    <message>
      <source>Right</source>
      <translation>右</translation>
    </message>
    <message>
      <source>Right hand</source>
      <translation>右手</translation>
    </message>
    <message>
      <source>Right lung base</source>
      <translation>右肺底</translation>
    </message>
    <message>
      <source>Room air</source>
      <translation>室内空气</translation>
    </message>
    <message>
      <source>Room noise or rubbing covers the heart sound. Ask for quiet, and hold the stethoscope still.</source>
      <translation>环境噪声或摩擦声掩盖了心音。请保持安静，并持稳听诊器。</translation>
    </message>
    <message>
      <source>ST abnormal</source>
      <translation>ST 段异常</translation>
    </message>
    <message>
      <source>Same baby: retake</source>
      <translation>同一婴儿：重新采集</translation>
    </message>
    <message>
      <source>Same patient</source>
      <translation>同一患者</translation>
    </message>
    <message>
      <source>Sample rate</source>
      <translation>采样率</translation>
    </message>
    <message>
      <source>Save</source>
      <translation>保存</translation>
    </message>
    <message>
      <source>Save and test</source>
      <translation>保存并测试</translation>
    </message>
    <message>
      <source>Save and use</source>
      <translation>保存并使用</translation>
    </message>
    <message>
      <source>Save as a picture…</source>
      <translation>保存为图片…</translation>
    </message>
    <message>
      <source>Save marks</source>
      <translation>保存标记</translation>
    </message>
    <message>
      <source>Save the change</source>
      <translation>保存修改</translation>
    </message>
    <message>
      <source>Saved</source>
      <translation>已保存</translation>
    </message>
    <message>
      <source>Saved exams appear here.</source>
      <translation>已保存的检查将显示在这里。</translation>
    </message>
    <message>
      <source>Saved in {path}, outside the archive. Open and save it again when there is room.</source>
      <translation>已保存到档案库之外的 {path}。待档案库可用后，请打开并再次保存。</translation>
    </message>
    <message>
      <source>Saving…</source>
      <translation>正在保存…</translation>
    </message>
    <message>
      <source>Say whether the baby is breathing room air.</source>
      <translation>请注明婴儿是否在呼吸室内空气。</translation>
    </message>
    <message>
      <source>Search nearby</source>
      <translation>搜索附近设备</translation>
    </message>
    <message>
      <source>Search past exams</source>
      <translation>搜索既往检查</translation>
    </message>
    <message>
      <source>Second space, just to the patient's left of the breastbone.</source>
      <translation>胸骨左缘第 2 肋间。</translation>
    </message>
    <message>
      <source>Second space, just to the patient's right of the breastbone.</source>
      <translation>胸骨右缘第 2 肋间。</translation>
    </message>
    <message>
      <source>Send</source>
      <translation>发送</translation>
    </message>
    <message>
      <source>Send a BNP or NT-proBNP, and tell the doctor.</source>
      <translation>送检 BNP 或 NT-proBNP，并告知医生。</translation>
    </message>
    <message>
      <source>Send either the patch's frames or files, not both.</source>
      <translation>请只发送贴片的数据帧或文件，不要同时发送。</translation>
    </message>
    <message>
      <source>Send for a result</source>
      <translation>发送并获取结果</translation>
    </message>
    <message>
      <source>Send to a DICOM archive</source>
      <translation>发送到 DICOM 存档服务器</translation>
    </message>
    <message>
      <source>Sending failed.</source>
      <translation>发送失败。</translation>
    </message>
    <message>
      <source>Sending needs the DICOM extra. In the checkout, run: pip install ".[dicom]"</source>
      <translation>发送功能需要 DICOM 扩展。请在源码目录中运行：pip install ".[dicom]"</translation>
    </message>
    <message>
      <source>Sending…</source>
      <translation>正在发送…</translation>
    </message>
    <message>
      <source>Serial ports</source>
      <translation>串口</translation>
    </message>
    <message>
      <source>Sex</source>
      <translation>性别</translation>
    </message>
    <message>
      <source>Show more</source>
      <translation>显示更多</translation>
    </message>
    <message>
      <source>Show the whole recording (0)</source>
      <translation>显示整段记录（0）</translation>
    </message>
    <message>
      <source>Sign</source>
      <translation>签名</translation>
    </message>
    <message>
      <source>Signal</source>
      <translation>信号</translation>
    </message>
    <message>
      <source>Signal as read</source>
      <translation>信号按读取结果</translation>
    </message>
    <message>
      <source>Signal lost</source>
      <translation>信号丢失</translation>
    </message>
    <message>
      <source>Signature</source>
      <translation>签名</translation>
    </message>
    <message>
      <source>Signed</source>
      <translation>已签名</translation>
    </message>
    <message>
      <source>Signed by {doctor}, {time}</source>
      <translation>{doctor} 签名于 {time}</translation>
    </message>
    <message>
      <source>Signs of heart failure</source>
      <translation>有心力衰竭征象</translation>
    </message>
    <message>
      <source>Signs of heart failure were found.</source>
      <translation>发现心力衰竭征象。</translation>
    </message>
    <message>
      <source>Simulated</source>
      <translation>模拟</translation>
    </message>
    <message>
      <source>Simulated data, not a patient.</source>
      <translation>模拟数据，并非真实患者。</translation>
    </message>
    <message>
      <source>Simulated: {patient}</source>
      <translation>模拟：{patient}</translation>
    </message>
    <message>
      <source>Simulator</source>
      <translation>模拟器</translation>
    </message>
    <message>
      <source>Site</source>
      <translation>听诊区</translation>
    </message>
    <message>
      <source>Site as read</source>
      <translation>部位按读取结果</translation>
    </message>
    <message>
      <source>Site to listen to</source>
      <translation>要监听的听诊区</translation>
    </message>
    <message>
      <source>Site unknown</source>
      <translation>听诊区不详</translation>
    </message>
    <message>
      <source>Slower, at the same pitch (H)</source>
      <translation>放慢速度，音调不变（H）</translation>
    </message>
    <message>
      <source>So far {done} of {total} sites.</source>
      <translation>共 {total} 个听诊区，已采集 {done} 个。</translation>
    </message>
    <message>
      <source>Someone else: clear the form</source>
      <translation>是其他患者：清空表单</translation>
    </message>
    <message>
      <source>Something abnormal was found. Heart failure is possible, but not shown.</source>
      <translation>发现异常。可能存在心力衰竭，但尚未证实。</translation>
    </message>
    <message>
      <source>Something unexpected went wrong. The recording is kept: save it, then start hfscope again. The details, without patient data, are in {path}.</source>
      <translation>发生了意外错误。记录仍然保留：请先保存，再重新启动 hfscope。详细信息（不含患者资料）见 {path}。</translation>
    </message>
    <message>
      <source>Sound</source>
      <translation>心音</translation>
    </message>
    <message>
      <source>Sound file</source>
      <translation>声音文件</translation>
    </message>
    <message>
      <source>Sound input</source>
      <translation>声音输入</translation>
    </message>
    <message>
      <source>Sound inputs</source>
      <translation>声音输入</translation>
    </message>
    <message>
      <source>Sound was lost on the way. Close other programs.</source>
      <translation>声音在传输中丢失。请关闭其他程序。</translation>
    </message>
    <message>
      <source>Sound: the most typical beat, under the median outline</source>
      <translation>心音：最典型的一个心搏，叠加中位包络</translation>
    </message>
    <message>
      <source>Sound: {grade}</source>
      <translation>心音：{grade}</translation>
    </message>
    <message>
      <source>Sources</source>
      <translation>来源</translation>
    </message>
    <message>
      <source>SpO2 at {time}: right hand {hand}, foot {foot}.</source>
      <translation>{time} 的 SpO2：右手 {hand}，足 {foot}。</translation>
    </message>
    <message>
      <source>SpO2 {value:g}%. Get help now.</source>
      <translation>SpO2 {value:g}%。立即呼救。</translation>
    </message>
    <message>
      <source>SpO2, foot</source>
      <translation>SpO2（足）</translation>
    </message>
    <message>
      <source>SpO2, right hand</source>
      <translation>SpO2（右手）</translation>
    </message>
    <message>
      <source>SpO2, uncalibrated</source>
      <translation>SpO2（未校准）</translation>
    </message>
    <message>
      <source>Space bar, or F5 while typing</source>
      <translation>空格键；输入文字时按 F5</translation>
    </message>
    <message>
      <source>Space or F5</source>
      <translation>空格键或 F5</translation>
    </message>
    <message>
      <source>Spectrogram</source>
      <translation>频谱图</translation>
    </message>
    <message>
      <source>Stages</source>
      <translation>处理步骤</translation>
    </message>
    <message>
      <source>Start acquisition</source>
      <translation>开始采集</translation>
    </message>
    <message>
      <source>Start acquisition: {site}</source>
      <translation>开始采集：{site}</translation>
    </message>
    <message>
      <source>Start of the exam</source>
      <translation>检查开始时间</translation>
    </message>
    <message>
      <source>Start or stop the recording</source>
      <translation>开始或停止采集</translation>
    </message>
    <message>
      <source>Stethoscope</source>
      <translation>听诊器</translation>
    </message>
    <message>
      <source>Stethoscopes</source>
      <translation>听诊器数量</translation>
    </message>
    <message>
      <source>Stop</source>
      <translation>停止</translation>
    </message>
    <message>
      <source>Stop ({n} s left)</source>
      <translation>停止（剩余 {n} 秒）</translation>
    </message>
    <message>
      <source>Stop ({time} recorded)</source>
      <translation>停止（已采集 {time}）</translation>
    </message>
    <message>
      <source>Sudden onset</source>
      <translation>突然发作</translation>
    </message>
    <message>
      <source>Summary</source>
      <translation>概要</translation>
    </message>
    <message>
      <source>Symptoms and vital signs</source>
      <translation>症状与生命体征</translation>
    </message>
    <message>
      <source>Systolic pressure</source>
      <translation>收缩压</translation>
    </message>
    <message>
      <source>Systolic pressure {value:g} mmHg. Get help now.</source>
      <translation>收缩压 {value:g} mmHg。立即呼救。</translation>
    </message>
    <message>
      <source>Tachycardia, from {limit} bpm, raises it by itself.</source>
      <translation>心动过速（{limit} 次/分及以上）本身就会使其升高。</translation>
    </message>
    <message>
      <source>Taken at</source>
      <translation>测量时间</translation>
    </message>
    <message>
      <source>Tap now, about once a second.</source>
      <translation>请开始轻叩，约每秒一次。</translation>
    </message>
    <message>
      <source>Tell the baby's doctor now, and ask for an echocardiogram.</source>
      <translation>立即告知婴儿的医生，并申请超声心动图。</translation>
    </message>
    <message>
      <source>Tell the doctor, and ask for an echocardiogram.</source>
      <translation>告知医生，并申请超声心动图。</translation>
    </message>
    <message>
      <source>Tell the doctor, and compare with the patient's earlier exams.</source>
      <translation>告知医生，并与该患者以往的检查对比。</translation>
    </message>
    <message>
      <source>Tell the doctor. Send a BNP or NT-proBNP, and ask for an echocardiogram.</source>
      <translation>告知医生。送检 BNP 或 NT-proBNP，并申请超声心动图。</translation>
    </message>
    <message>
      <source>That time is still to come. Enter when the round was taken.</source>
      <translation>该时间尚未到来。请输入实际测量的时间。</translation>
    </message>
    <message>
      <source>The Bluetooth device {address}</source>
      <translation>蓝牙设备 {address}</translation>
    </message>
    <message>
      <source>The Brest score is {score}, which is {meaning} (Basset 2016).</source>
      <translation>Brest 评分为 {score}，{meaning}（Basset 2016）。</translation>
    </message>
    <message>
      <source>The Brest score was not asked. It is for breathless adults.</source>
      <translation>未询问 Brest 评分项目。该评分适用于呼吸困难的成人。</translation>
    </message>
    <message>
      <source>The ECG answered the Brest score's atrial fibrillation.</source>
      <translation>Brest 评分中的心房颤动一项由心电图填写。</translation>
    </message>
    <message>
      <source>The ECG beats at {ecg} bpm but the sound at {sound}. Take the pulse, and check that the signals belong together and have the right sample rates.</source>
      <translation>心电的心率为 {ecg} 次/分，心音却为 {sound} 次/分。请触诊脉搏，并核对两路信号是否属于同一次记录、采样率是否正确。</translation>
    </message>
    <message>
      <source>The ECG has no heartbeat for {seconds} s. Check the patient.</source>
      <translation>心电图有 {seconds} 秒未见心搏。请查看患者。</translation>
    </message>
    <message>
      <source>The ECG has no ordinary beats where it alerts, so little can be measured.</source>
      <translation>警报时段的心电图没有正常搏动，因此可测量的内容很少。</translation>
    </message>
    <message>
      <source>The ECG has too few samples a second. Check its rate, and use 250 Hz or more.</source>
      <translation>心电采样率过低。请检查采样率，应不低于 250 Hz。</translation>
    </message>
    <message>
      <source>The ECG in {path} runs along a row, one value a cell. Put its values in the column {column}, one a row.</source>
      <translation>{path} 中的心电数值横排在一行里，每格一个。请把数值放在“{column}”一列中，每行一个。</translation>
    </message>
    <message>
      <source>The ECG in {path} was cut short when the table was saved. Use the original file.</source>
      <translation>{path} 中的心电数据在保存表格时被截断。请使用原始文件。</translation>
    </message>
    <message>
      <source>The ECG is abnormal, as in most people with heart failure and many without.</source>
      <translation>心电图异常。多数心力衰竭患者如此，许多没有心力衰竭的人也是如此。</translation>
    </message>
    <message>
      <source>The ECG is at the converter's limit. Replace dry electrodes.</source>
      <translation>心电信号已达转换器量程上限。请更换变干的电极。</translation>
    </message>
    <message>
      <source>The ECG is clipping. Press the electrodes onto the skin, or lower the gain.</source>
      <translation>心电信号削波。请将电极按紧在皮肤上，或降低增益。</translation>
    </message>
    <message>
      <source>The ECG is flat. Check the patient, then the electrodes and their cable.</source>
      <translation>心电图呈直线。请先查看患者，再检查电极和导联线。</translation>
    </message>
    <message>
      <source>The ECG is noisy. Ask the patient to lie still, and press the electrodes down.</source>
      <translation>心电干扰大。请嘱患者静卧，并按紧电极。</translation>
    </message>
    <message>
      <source>The ECG is not normal. Heart failure is possible, but not shown.</source>
      <translation>心电图不正常。可能存在心力衰竭，但尚未证实。</translation>
    </message>
    <message>
      <source>The ECG is shorter than 3 s. Record for longer.</source>
      <translation>心电记录不足 3 秒。请延长采集时间。</translation>
    </message>
    <message>
      <source>The ECG leads are off. Press the electrodes onto the skin.</source>
      <translation>心电导联脱落。请将电极按紧在皮肤上。</translation>
    </message>
    <message>
      <source>The ECG leads were off. Press the electrodes onto clean, dry skin.</source>
      <translation>采集时心电导联脱落。请将电极按紧在清洁、干燥的皮肤上。</translation>
    </message>
    <message>
      <source>The ECG looks like a heart sound, so it was not judged. Check the files or the cables.</source>
      <translation>该心电图看起来像心音，因此未作判断。请检查文件或连线。</translation>
    </message>
    <message>
      <source>The ECG looks like ventricular fibrillation. Check the pulse. Get help now.</source>
      <translation>心电图疑似心室颤动。请检查脉搏，立即呼救。</translation>
    </message>
    <message>
      <source>The ECG looks like ventricular tachycardia. Check the pulse. Get help now.</source>
      <translation>心电图疑似室性心动过速。请检查脉搏，立即呼救。</translation>
    </message>
    <message>
      <source>The ECG never changes. Check the amplifier's output wire and power.</source>
      <translation>心电信号没有任何变化。请检查放大器的输出线和电源。</translation>
    </message>
    <message>
      <source>The ECG shows atrial fibrillation or flutter (likelihood ratio 3.8; Wang 2005).</source>
      <translation>心电图显示心房颤动或心房扑动（似然比 3.8；Wang 2005）。</translation>
    </message>
    <message>
      <source>The ECG shows left bundle-branch block.</source>
      <translation>心电图显示左束支传导阻滞。</translation>
    </message>
    <message>
      <source>The ECG shows no atrial fibrillation.</source>
      <translation>心电图未见心房颤动。</translation>
    </message>
    <message>
      <source>The ECG shows no heartbeat for {seconds:.1f} s. Check the patient, then the leads.</source>
      <translation>心电图有 {seconds:.1f} 秒未见心跳。请先查看患者，再检查导联。</translation>
    </message>
    <message>
      <source>The ECG shows no left bundle-branch block.</source>
      <translation>心电图未见左束支传导阻滞。</translation>
    </message>
    <message>
      <source>The ECG's findings are for adults, and were withheld.</source>
      <translation>心电图判读仅适用于成人，因此未给出。</translation>
    </message>
    <message>
      <source>The ECG's findings need five seconds of clear beats, and were withheld.</source>
      <translation>心电图判读需要五秒清晰的心搏，因此未给出。</translation>
    </message>
    <message>
      <source>The ECG, the heart sound and the PDF report are sent, with name and ID.</source>
      <translation>将发送心电图、心音和 PDF 报告，其中包含姓名和编号。</translation>
    </message>
    <message>
      <source>The ID {id} belongs to {other} in the archive. Save it for {name} all the same?</source>
      <translation>档案库中编号 {id} 属于 {other}。仍要保存在 {name} 名下吗？</translation>
    </message>
    <message>
      <source>The QRS is wide: {value:.0f} ms ({limit} or more).</source>
      <translation>QRS 增宽：{value:.0f} ms（达到或超过 {limit}）。</translation>
    </message>
    <message>
      <source>The QTc is long: {value:.0f} ms ({limit} or more).</source>
      <translation>QTc 延长：{value:.0f} ms（达到或超过 {limit}）。</translation>
    </message>
    <message>
      <source>The WAV and CSV files are in {path}</source>
      <translation>WAV 和 CSV 文件位于 {path}</translation>
    </message>
    <message>
      <source>The address {address} cannot be reached. Check it, and the network cable.</source>
      <translation>无法访问地址 {address}。请检查地址和网线。</translation>
    </message>
    <message>
      <source>The alert comes first. This exam does not settle heart failure.</source>
      <translation>请先处理警报。本次检查不能确定是否存在心力衰竭。</translation>
    </message>
    <message>
      <source>The alert needs a clinician, whatever the screen shows.</source>
      <translation>无论筛查结果如何，该警报都需要医生处理。</translation>
    </message>
    <message>
      <source>The analysis failed</source>
      <translation>分析失败</translation>
    </message>
    <message>
      <source>The analysis stopped with an unexpected error.</source>
      <translation>分析因意外错误而中止。</translation>
    </message>
    <message>
      <source>The analysis was cancelled.</source>
      <translation>分析已取消。</translation>
    </message>
    <message>
      <source>The archive answers, and takes ECGs, sounds and reports.</source>
      <translation>存档服务器应答正常，可接收心电图、心音和报告。</translation>
    </message>
    <message>
      <source>The archive does not take {kind}. Ask its administrator to allow it.</source>
      <translation>存档服务器不接收 {kind}。请联系其管理员开通。</translation>
    </message>
    <message>
      <source>The archive has stored this exam.</source>
      <translation>存档服务器已存储此检查。</translation>
    </message>
    <message>
      <source>The archive has this exam already, perhaps with later changes. Replace it?</source>
      <translation>档案库中已有此检查，且可能包含较新的修改。要替换吗？</translation>
    </message>
    <message>
      <source>The archive refused an object with status {status}. It may be full: ask its administrator.</source>
      <translation>存档服务器拒收了一个对象，状态码为 {status}。其空间可能已满，请联系管理员。</translation>
    </message>
    <message>
      <source>The baud rate is a whole number, usually 115200.</source>
      <translation>波特率应为整数，通常为 115200。</translation>
    </message>
    <message>
      <source>The bin is empty.</source>
      <translation>回收站为空。</translation>
    </message>
    <message>
      <source>The board describes itself wrongly. Flash its firmware again.</source>
      <translation>采集板的自述信息有误。请重新烧录固件。</translation>
    </message>
    <message>
      <source>The board on {port}</source>
      <translation>{port} 上的采集板</translation>
    </message>
    <message>
      <source>The board on {port} was unplugged. Plug it in again.</source>
      <translation>{port} 上的采集板已被拔出。请重新插入。</translation>
    </message>
    <message>
      <source>The board speaks version {version} of the protocol. Update hfscope.</source>
      <translation>采集板使用第 {version} 版协议。请更新 hfscope。</translation>
    </message>
    <message>
      <source>The calibration was cancelled. Nothing has changed.</source>
      <translation>校准已取消，未作任何更改。</translation>
    </message>
    <message>
      <source>The certificate of {address} is not trusted ({cause}). Check the host name and the trusted certificate.</source>
      <translation>{address} 的证书不受信任（{cause}）。请检查主机名和受信任的证书。</translation>
    </message>
    <message>
      <source>The connection to {address} broke. If it happens again, ask whether the archive allows {calling} to store.</source>
      <translation>与 {address} 的连接已中断。如再次发生，请询问存档服务器是否允许 {calling} 存储。</translation>
    </message>
    <message>
      <source>The corrected marks beside this file cannot be read, and were not used.</source>
      <translation>此文件旁的修正标记无法读取，因此未使用。</translation>
    </message>
    <message>
      <source>The delay changes by {spread} ms between openings, so it stays uncalibrated. Try another sound card, or its hardware input rather than the default.</source>
      <translation>各次打开设备时延迟相差 {spread} ms，因此仍为未校准。请换一块声卡，或选用其硬件输入而非默认输入。</translation>
    </message>
    <message>
      <source>The delay from ECG to sound is not calibrated, so EMAT cannot count as a sign. Calibrate it with taps.</source>
      <translation>心电与心音之间的延迟尚未校准，因此 EMAT 不能计为征象。请用轻叩法校准。</translation>
    </message>
    <message>
      <source>The device has disconnected. What was recorded is kept.</source>
      <translation>设备已断开。已采集的内容已保留。</translation>
    </message>
    <message>
      <source>The disk that holds {path} is full. Free some space or choose another place.</source>
      <translation>{path} 所在的磁盘已满。请释放空间，或选择其他位置。</translation>
    </message>
    <message>
      <source>The earlier exam's referral or retest still stands. Open it to follow it up.</source>
      <translation>先前检查的转诊或复测仍然有效。请打开该检查继续处理。</translation>
    </message>
    <message>
      <source>The earlier one</source>
      <translation>先前的记录</translation>
    </message>
    <message>
      <source>The end of the file is missing, so only its start was analysed. Copy it again.</source>
      <translation>文件末尾缺失，因此只分析了前面的部分。请重新复制该文件。</translation>
    </message>
    <message>
      <source>The exam has no recording. Export it as FHIR or as a table.</source>
      <translation>此检查没有信号记录。请导出为 FHIR 或汇总表。</translation>
    </message>
    <message>
      <source>The exam is in the bin.</source>
      <translation>该检查已移入回收站。</translation>
    </message>
    <message>
      <source>The exam of {time} has changes that are not saved.</source>
      <translation>{time} 的检查有尚未保存的修改。</translation>
    </message>
    <message>
      <source>The exam of {time} is not saved.</source>
      <translation>{time} 的检查尚未保存。</translation>
    </message>
    <message>
      <source>The form can be filled in afterwards.</source>
      <translation>患者信息可在采集后补填。</translation>
    </message>
    <message>
      <source>The form confirms heart failure. The triage does not overrule a diagnosis.</source>
      <translation>表单中已确诊心力衰竭。分诊结果不能推翻诊断。</translation>
    </message>
    <message>
      <source>The form gives an LVEF of {value:g}% (under {limit}%). The triage does not overrule an echocardiogram.</source>
      <translation>表单中的 LVEF 为 {value:g}%（低于 {limit}%）。分诊结果不能推翻超声心动图结果。</translation>
    </message>
    <message>
      <source>The form gives atrial fibrillation or flutter.</source>
      <translation>表单注明有心房颤动或心房扑动。</translation>
    </message>
    <message>
      <source>The form gives crackles or an abnormal ST segment.</source>
      <translation>表单注明有湿啰音或 ST 段异常。</translation>
    </message>
    <message>
      <source>The form shows heart failure or a weak heart, and this exam cannot clear it.</source>
      <translation>表单显示已有心力衰竭或心功能减退，本次检查不能将其排除。</translation>
    </message>
    <message>
      <source>The format of {path} cannot hold {rate:g} Hz. Write a .wav file.</source>
      <translation>{path} 的格式不支持 {rate:g} Hz。请写为 .wav 文件。</translation>
    </message>
    <message>
      <source>The fourth heart sound, just before the first. It tells of a stiff ventricle.</source>
      <translation>第四心音，紧接在第一心音之前，提示心室僵硬。</translation>
    </message>
    <message>
      <source>The heart rate is fast: {value:.0f} bpm ({limit} or more).</source>
      <translation>心率偏快：{value:.0f} 次/分（达到或超过 {limit}）。</translation>
    </message>
    <message>
      <source>The heart rate is slow: {value} bpm (under {limit}).</source>
      <translation>心率偏慢：{value} 次/分（低于 {limit}）。</translation>
    </message>
    <message>
      <source>The heart sound cannot be assessed, so heart failure is not excluded.</source>
      <translation>心音无法评估，因此不能排除心力衰竭。</translation>
    </message>
    <message>
      <source>The heart sound does not keep step with the ECG, so EMAT was withheld. Check that both are of this patient and were recorded together.</source>
      <translation>心音与心电图不同步，因此未给出 EMAT。请确认两者均属于该患者且为同时采集。</translation>
    </message>
    <message>
      <source>The heart sound falls silent for {seconds:.0f} s. Check the patient, then retake.</source>
      <translation>心音中断了 {seconds:.0f} 秒。请先查看患者，再重新采集。</translation>
    </message>
    <message>
      <source>The heart sound is abnormal, as in heart failure and in valve disease.</source>
      <translation>心音异常，可见于心力衰竭和瓣膜病。</translation>
    </message>
    <message>
      <source>The heart sound is clipping. Lower the input volume, or press less hard.</source>
      <translation>心音削波。请调低输入音量，或减轻按压。</translation>
    </message>
    <message>
      <source>The heart sound is silent. Check that the stethoscope is on and plugged in.</source>
      <translation>心音通道无声。请确认听诊器已开机并接好。</translation>
    </message>
    <message>
      <source>The heart sound is too quiet. Raise the input volume, or press more firmly.</source>
      <translation>心音过弱。请调高输入音量，或将听诊器压紧一些。</translation>
    </message>
    <message>
      <source>The heart sound is under 3 s long. Record for at least 5 s.</source>
      <translation>心音记录不足 3 秒。请至少采集 5 秒。</translation>
    </message>
    <message>
      <source>The heart sound looks like an ECG, so it was not judged. Check the files or the cables.</source>
      <translation>该心音看起来像心电图，因此未作判断。请检查文件或连线。</translation>
    </message>
    <message>
      <source>The heart-failure model is negative.</source>
      <translation>心力衰竭模型结果为阴性。</translation>
    </message>
    <message>
      <source>The heart-failure model is positive.</source>
      <translation>心力衰竭模型结果为阳性。</translation>
    </message>
    <message>
      <source>The heart-failure triage is for adults only.</source>
      <translation>心力衰竭分诊仅适用于成人。</translation>
    </message>
    <message>
      <source>The instrument at {address}</source>
      <translation>位于 {address} 的仪器</translation>
    </message>
    <message>
      <source>The latest {n}. Search for older ones.</source>
      <translation>仅显示最近 {n} 份。更早的请搜索。</translation>
    </message>
    <message>
      <source>The lung sound is clipping, which sounds like crackles. Lower the volume.</source>
      <translation>肺音出现削波，听起来会像湿啰音。请调低音量。</translation>
    </message>
    <message>
      <source>The lung sound is silent. Check the stethoscope.</source>
      <translation>肺音无声。请检查听诊器。</translation>
    </message>
    <message>
      <source>The lung sound is too short. Record two whole breaths or more.</source>
      <translation>肺音太短。请至少采集两个完整的呼吸周期。</translation>
    </message>
    <message>
      <source>The manifest's rows differ in {column}, so it was not used.</source>
      <translation>清单各行的 {column} 不一致，因此未使用。</translation>
    </message>
    <message>
      <source>The manifest's {column} counts as not asked. {problem}</source>
      <translation>清单中的 {column} 按未询问处理。{problem}</translation>
    </message>
    <message>
      <source>The marks are in {path}</source>
      <translation>标记位于 {path}</translation>
    </message>
    <message>
      <source>The microphone cannot be used. Allow it in the browser's settings.</source>
      <translation>无法使用麦克风。请在浏览器设置中允许。</translation>
    </message>
    <message>
      <source>The model does not class the sound as abnormal.</source>
      <translation>模型未将心音判为异常。</translation>
    </message>
    <message>
      <source>The model heard no crackles, which rules nothing out.</source>
      <translation>模型未听到湿啰音，但不能据此排除。</translation>
    </message>
    <message>
      <source>The model heard no wheeze.</source>
      <translation>模型未听到哮鸣音。</translation>
    </message>
    <message>
      <source>The model is not good enough on adults' crackles. Listen yourself.</source>
      <translation>模型对成人湿啰音的判断不够可靠。请亲自听诊。</translation>
    </message>
    <message>
      <source>The model learnt from BNP, so it does not count beside a measured peptide.</source>
      <translation>该模型以 BNP 为依据训练，因此已有利钠肽结果时不计入判断。</translation>
    </message>
    <message>
      <source>The model {folder} is damaged: {file} is missing or unreadable. Copy the folder again, or train it again.</source>
      <translation>模型 {folder} 已损坏：{file} 缺失或无法读取。请重新复制该文件夹，或重新训练。</translation>
    </message>
    <message>
      <source>The model {folder} needs a newer hfscope. Upgrade it.</source>
      <translation>模型 {folder} 需要更新版本的 hfscope。请升级。</translation>
    </message>
    <message>
      <source>The model {model} heard a murmur or another abnormal sound (probability {p:.2f}).</source>
      <translation>模型 {model} 检出杂音或其他异常心音（概率 {p:.2f}）。</translation>
    </message>
    <message>
      <source>The model {model} heard nothing abnormal (probability {p:.2f}).</source>
      <translation>模型 {model} 未检出异常（概率 {p:.2f}）。</translation>
    </message>
    <message>
      <source>The model {name} gives no finding. Choose a classifier.</source>
      <translation>模型 {name} 不输出判读结论。请选择分类模型。</translation>
    </message>
    <message>
      <source>The model {name} was no better than chance in its test. Do not rely on it.</source>
      <translation>模型 {name} 在测试中并不优于随机猜测。请勿依赖其结果。</translation>
    </message>
    <message>
      <source>The name is fixed. For someone else, press New patient or clear the form. To correct a saved exam, use Edit.</source>
      <translation>姓名已锁定。如为其他患者，请按“新患者”或清空表单；如需更正已保存的检查，请使用“编辑”。</translation>
    </message>
    <message>
      <source>The name or the password is wrong.</source>
      <translation>用户名或密码错误。</translation>
    </message>
    <message>
      <source>The names or IDs differ: these may be two patients.</source>
      <translation>姓名或编号不一致：这可能是两位不同的患者。</translation>
    </message>
    <message>
      <source>The natriuretic peptide is high, which makes heart failure likely.</source>
      <translation>利钠肽水平高，心力衰竭的可能性大。</translation>
    </message>
    <message>
      <source>The natriuretic peptide neither confirms nor excludes heart failure.</source>
      <translation>利钠肽水平既不能确定也不能排除心力衰竭。</translation>
    </message>
    <message>
      <source>The newborn oximetry did not pass. Read this exam in newborn mode.</source>
      <translation>新生儿血氧筛查未通过。请在新生儿模式下查看此检查。</translation>
    </message>
    <message>
      <source>The one retest did not pass, which fails the screen (AAP 2025).</source>
      <translation>唯一一次复测仍未达标，筛查判为未通过（AAP 2025）。</translation>
    </message>
    <message>
      <source>The oximeter finds no pulse. Warm the hand or foot, and place the sensor again.</source>
      <translation>血氧仪未测到脉搏。请温暖手或足，并重新放置传感器。</translation>
    </message>
    <message>
      <source>The oximeter is dazzled. Shield it from light, or lower its LED current.</source>
      <translation>血氧仪受光过强。请遮光，或调低其 LED 电流。</translation>
    </message>
    <message>
      <source>The oximeter is not on the skin. Wrap it around the hand or foot.</source>
      <translation>血氧仪未接触皮肤。请将其缠绕在手或足上。</translation>
    </message>
    <message>
      <source>The oximeter sends too few samples. Set it to 25 a second or more.</source>
      <translation>血氧仪的采样率过低。请设为每秒 25 次或以上。</translation>
    </message>
    <message>
      <source>The oximeter's pulse is unsteady. Hold the hand or foot still, and measure again.</source>
      <translation>血氧仪的脉搏波不稳定。请固定手或足后重新测量。</translation>
    </message>
    <message>
      <source>The oximeter's signal is too short. Keep the sensor on for ten seconds.</source>
      <translation>血氧信号过短。请保持传感器佩戴 10 秒。</translation>
    </message>
    <message>
      <source>The parts of this exam have forms that differ in {field}. Correct them, or make them separate exams.</source>
      <translation>此检查各部分的表单在 {field} 上不一致。请更正，或将其分为不同的检查。</translation>
    </message>
    <message>
      <source>The patient is {age:g} years old. The peptide and %EMAT cut-offs hold from {adult} years, and were not applied.</source>
      <translation>患者 {age:g} 岁。利钠肽和 %EMAT 的界值适用于 {adult} 岁及以上，因此未予采用。</translation>
    </message>
    <message>
      <source>The printer did not take the page. Check it, and try again.</source>
      <translation>打印机未接收该页。请检查后重试。</translation>
    </message>
    <message>
      <source>The profile {name} is saved and in use.</source>
      <translation>设备配置 {name} 已保存并启用。</translation>
    </message>
    <message>
      <source>The protocol is for newborns, up to {limit} days.</source>
      <translation>本筛查方案适用于出生 {limit} 天以内的新生儿。</translation>
    </message>
    <message>
      <source>The recording is kept, and can be saved.</source>
      <translation>记录仍然保留，可以保存。</translation>
    </message>
    <message>
      <source>The recording is not clear enough.</source>
      <translation>记录不够清晰。</translation>
    </message>
    <message>
      <source>The recording is not reaching the disk ({cause}). It is kept in memory.</source>
      <translation>记录未能写入磁盘（{cause}），现保留在内存中。</translation>
    </message>
    <message>
      <source>The reference…</source>
      <translation>参考听诊器…</translation>
    </message>
    <message>
      <source>The report is in {path}</source>
      <translation>报告已保存到 {path}</translation>
    </message>
    <message>
      <source>The result has arrived.</source>
      <translation>结果已返回。</translation>
    </message>
    <message>
      <source>The retake</source>
      <translation>重新采集的记录</translation>
    </message>
    <message>
      <source>The retake is a new exam. The saved one is unchanged.</source>
      <translation>重新采集的内容是一项新检查。已保存的检查保持不变。</translation>
    </message>
    <message>
      <source>The retake is shorter, or lacks a signal. Which one is to be kept?</source>
      <translation>重新采集的记录较短，或缺少某一信号。要保留哪一个？</translation>
    </message>
    <message>
      <source>The retest is due at {time}.</source>
      <translation>应于 {time} 复测。</translation>
    </message>
    <message>
      <source>The rhythm is irregular.</source>
      <translation>心律不齐。</translation>
    </message>
    <message>
      <source>The saturation is very low, or the oximeter's red and infrared are swapped. Check with another oximeter now.</source>
      <translation>血氧饱和度极低，或血氧仪的红光与红外通道接反。请立即用另一台血氧仪核实。</translation>
    </message>
    <message>
      <source>The screen is passed. A pass does not exclude heart disease.</source>
      <translation>筛查通过。筛查通过并不能排除心脏病。</translation>
    </message>
    <message>
      <source>The seconds in {path} hold such different numbers of rows that they give no sample rate. Give the rate in Hz with --ecg-rate.</source>
      <translation>{path} 中各秒的行数相差太大，无法得出采样率。请用 --ecg-rate 给出采样率（Hz）。</translation>
    </message>
    <message>
      <source>The sensor read {value}% during the recording. Under {limit}% fails at once.</source>
      <translation>采集期间传感器读数为 {value}%。低于 {limit}% 即判为未通过。</translation>
    </message>
    <message>
      <source>The server cannot be reached.</source>
      <translation>无法连接服务器。</translation>
    </message>
    <message>
      <source>The simulator</source>
      <translation>模拟器</translation>
    </message>
    <message>
      <source>The simulator needs no calibration. Choose real devices.</source>
      <translation>模拟器无需校准。请选择真实设备。</translation>
    </message>
    <message>
      <source>The sound has nothing under 100 Hz, where the heart is. Turn off audio enhancements and noise suppression for this input, and set the stethoscope to its bell or heart mode.</source>
      <translation>声音在心音所在的 100 Hz 以下频段没有信号。请关闭此输入的音频增强和噪声抑制，并将听诊器设为钟型或心音模式。</translation>
    </message>
    <message>
      <source>The sound input has changed. Calibrate the delay again for it.</source>
      <translation>声音输入已更换。请为其重新校准延迟。</translation>
    </message>
    <message>
      <source>The sound input is overloaded. Turn its level down.</source>
      <translation>声音输入过载。请调低其电平。</translation>
    </message>
    <message>
      <source>The sound input is silent. Switch the stethoscope on, unmute the input, and allow this program to use the microphone.</source>
      <translation>声音输入无声。请打开听诊器，取消输入静音，并允许本程序使用麦克风。</translation>
    </message>
    <message>
      <source>The sound input “{name}”</source>
      <translation>声音输入“{name}”</translation>
    </message>
    <message>
      <source>The sound input “{name}” does not respond. Unplug it and plug it in again.</source>
      <translation>声音输入“{name}”无响应。请拔下后重新插入。</translation>
    </message>
    <message>
      <source>The sound input “{name}” was unplugged. Plug it in again.</source>
      <translation>声音输入“{name}”已被拔出。请重新插入。</translation>
    </message>
    <message>
      <source>The sound is too unclear to rule out a murmur. Record again in quiet.</source>
      <translation>心音不够清晰，无法排除杂音。请在安静环境中重新采集。</translation>
    </message>
    <message>
      <source>The sound is {delay} ms behind the ECG. Five openings agree within {spread} ms.</source>
      <translation>心音比心电滞后 {delay} ms。五次打开设备的结果相差在 {spread} ms 以内。</translation>
    </message>
    <message>
      <source>The sound of {n} of {total} recordings could not be judged.</source>
      <translation>{total} 段记录中有 {n} 段的心音无法判读。</translation>
    </message>
    <message>
      <source>The sound output stopped. Check the headphones, then try again.</source>
      <translation>声音输出已中断。请检查耳机后重试。</translation>
    </message>
    <message>
      <source>The sound system does not start ({cause}). Log in again.</source>
      <translation>声音系统无法启动（{cause}）。请重新登录。</translation>
    </message>
    <message>
      <source>The stethoscope heard too few taps. Tap sharply, once a second.</source>
      <translation>听诊器收到的叩击太少。请每秒干脆地轻叩一次。</translation>
    </message>
    <message>
      <source>The symptoms and the history make heart failure possible.</source>
      <translation>症状和病史提示可能存在心力衰竭。</translation>
    </message>
    <message>
      <source>The system's authorities</source>
      <translation>系统自带的证书颁发机构</translation>
    </message>
    <message>
      <source>The system's default input</source>
      <translation>系统默认输入</translation>
    </message>
    <message>
      <source>The taps do not show in the ECG. Rest the stethoscope on an electrode, and tap.</source>
      <translation>心电图中看不到叩击。请将听诊器放在电极上再轻叩。</translation>
    </message>
    <message>
      <source>The third heart sound, or gallop. From 40 years it is a sign of heart failure.</source>
      <translation>第三心音，即奔马律。40 岁及以上时为心力衰竭的征象。</translation>
    </message>
    <message>
      <source>The times in {path} give no believable sample rate. Put their unit in the heading, as in time_ms, or give the rate in Hz with --ecg-rate.</source>
      <translation>无法由 {path} 中的时间得出可信的采样率。请在列标题中注明单位（如 time_ms），或用 --ecg-rate 指定采样率（Hz）。</translation>
    </message>
    <message>
      <source>The uncalibrated sensor read {value}% during the recording. Check the baby with the ward's oximeter now.</source>
      <translation>采集期间未校准的传感器读数为 {value}%。请立即用病区的血氧仪检查婴儿。</translation>
    </message>
    <message>
      <source>The whole archive</source>
      <translation>整个档案库</translation>
    </message>
    <message>
      <source>The whole recording. Drag to scroll. Bars below mark votes for.</source>
      <translation>整段记录。拖动可滚动。下方的色条表示阳性判定。</translation>
    </message>
    <message>
      <source>The window needs system libraries that are missing. On Debian or Ubuntu, run: sudo apt install {packages}</source>
      <translation>缺少窗口所需的系统库。在 Debian 或 Ubuntu 上请运行：sudo apt install {packages}</translation>
    </message>
    <message>
      <source>There are no recordings in {path}. Choose another folder.</source>
      <translation>{path} 中没有记录。请选择其他文件夹。</translation>
    </message>
    <message>
      <source>There are too few beats to check the rhythm and the QRS width.</source>
      <translation>心搏太少，无法判断心律和 QRS 时限。</translation>
    </message>
    <message>
      <source>There is mains hum in the heart sound. Unplug the charger, or move the cable.</source>
      <translation>心音中有工频干扰。请拔下充电器，或移开线缆。</translation>
    </message>
    <message>
      <source>There is mains hum on the ECG. Check the reference electrode, and unplug chargers.</source>
      <translation>心电图中有工频干扰。请检查参考电极，并拔下充电器。</translation>
    </message>
    <message>
      <source>There is no denoiser {method}. Choose one of: {names}.</source>
      <translation>没有名为 {method} 的降噪方法。请从以下选择：{names}。</translation>
    </message>
    <message>
      <source>There is no display to open the window on. Start hfscope from a desktop, or use hfscope analyze and hfscope record, which need none.</source>
      <translation>没有可用于打开窗口的显示器。请从桌面启动 hfscope，或使用无需显示器的 hfscope analyze 和 hfscope record。</translation>
    </message>
    <message>
      <source>There is no heart sound good enough to judge.</source>
      <translation>没有质量足以判读的心音。</translation>
    </message>
    <message>
      <source>There is no lung sound good enough to judge.</source>
      <translation>没有质量足以判断的肺音。</translation>
    </message>
    <message>
      <source>There is no method {name} for {step}. Choose one of: {names}.</source>
      <translation>{step} 没有名为 {name} 的方法。请从以下选择：{names}。</translation>
    </message>
    <message>
      <source>There is no model {model}. Give a folder made by hfscope train, or a shipped name.</source>
      <translation>没有模型 {model}。请指定由 hfscope train 生成的文件夹，或内置模型的名称。</translation>
    </message>
    <message>
      <source>There is no patient ID, so the archive cannot file this with the patient.</source>
      <translation>没有患者编号，存档服务器无法将此检查归入该患者。</translation>
    </message>
    <message>
      <source>There is no port {port}. Plug the board in; hfscope doctor lists the ports.</source>
      <translation>没有端口 {port}。请接入采集板；hfscope doctor 可列出所有端口。</translation>
    </message>
    <message>
      <source>There is no profile {name}. Choose from {names}.</source>
      <translation>没有设备配置 {name}。请从以下选择：{names}。</translation>
    </message>
    <message>
      <source>There is no saved exam to export.</source>
      <translation>没有可导出的已保存检查。</translation>
    </message>
    <message>
      <source>There is no segmenter {method}. Choose one of: {names}.</source>
      <translation>没有名为 {method} 的分段方法。请从以下选择：{names}。</translation>
    </message>
    <message>
      <source>There is no sound input “{name}”. Plug it in, or choose one of {names}.</source>
      <translation>没有声音输入“{name}”。请将其接入，或从以下选择：{names}。</translation>
    </message>
    <message>
      <source>There is no sound input. Plug the stethoscope or its sound card in.</source>
      <translation>没有声音输入。请接入听诊器或其声卡。</translation>
    </message>
    <message>
      <source>There is no sound output. Plug headphones in.</source>
      <translation>没有声音输出。请插入耳机。</translation>
    </message>
    <message>
      <source>There is no sound to show.</source>
      <translation>没有可显示的声音。</translation>
    </message>
    <message>
      <source>There may be a wheeze. Listen to confirm it.</source>
      <translation>可能有哮鸣音。请听诊确认。</translation>
    </message>
    <message>
      <source>There may be crackles. They count in the Brest score once a person confirms.</source>
      <translation>可能有湿啰音。经人工确认后才计入 Brest 评分。</translation>
    </message>
    <message>
      <source>These files are larger than the server takes.</source>
      <translation>这些文件超过了服务器的大小上限。</translation>
    </message>
    <message>
      <source>These files are not one exam. Open one file, or one heart sound with its ECG.</source>
      <translation>这些文件不属于同一次检查。请打开单个文件，或一段心音及其心电文件。</translation>
    </message>
    <message>
      <source>They all load.</source>
      <translation>均可正常加载。</translation>
    </message>
    <message>
      <source>Thick bar EMAT, thin bar LVST, in ms</source>
      <translation>粗线为 EMAT，细线为 LVST，单位 ms</translation>
    </message>
    <message>
      <source>This ID belongs to {name} in the archive.</source>
      <translation>档案库中此编号属于 {name}。</translation>
    </message>
    <message>
      <source>This ID is also saved under the name {other}. Check it.</source>
      <translation>此 ID 还以姓名 {other} 保存过。请核对。</translation>
    </message>
    <message>
      <source>This baby's screen was begun in an earlier exam:
{exam}</source>
      <translation>该婴儿的筛查已在先前的检查中开始：
{exam}</translation>
    </message>
    <message>
      <source>This browser has no Bluetooth. Use Chrome or Edge, not on an iPhone.</source>
      <translation>此浏览器不支持蓝牙。请使用 Chrome 或 Edge（iPhone 除外）。</translation>
    </message>
    <message>
      <source>This computer's AE title</source>
      <translation>本机 AE 名称</translation>
    </message>
    <message>
      <source>This computer's certificate</source>
      <translation>本机证书</translation>
    </message>
    <message>
      <source>This exam</source>
      <translation>本次检查</translation>
    </message>
    <message>
      <source>This exam ended the process that worked on it. Check the free memory.</source>
      <translation>处理此检查的进程已终止。请检查可用内存。</translation>
    </message>
    <message>
      <source>This exam has not been changed since it was saved.</source>
      <translation>此检查自保存以来未作修改。</translation>
    </message>
    <message>
      <source>This exam holds fields that this hfscope does not know: {keys}. They are kept, but do not count. Update hfscope.</source>
      <translation>此检查含有本版 hfscope 不认识的字段：{keys}。这些字段会保留，但不参与判断。请更新 hfscope。</translation>
    </message>
    <message>
      <source>This exam is filed under {patient}. The change is logged. BNP and the rest of the form stay with the exam: check them afterwards.</source>
      <translation>此检查现归在 {patient} 名下。修改将被记录。BNP 及表单的其余内容仍随此检查保留，请随后核对。</translation>
    </message>
    <message>
      <source>This exam was changed elsewhere after it was opened here. Open it again from the list and repeat your change.</source>
      <translation>此检查在这里打开后已在别处被修改。请从列表中重新打开，再重做您的修改。</translation>
    </message>
    <message>
      <source>This exam was recorded for {before}. Save it for {patient} instead?</source>
      <translation>此检查是为 {before} 记录的。要改存到 {patient} 名下吗？</translation>
    </message>
    <message>
      <source>This exam was recorded for {patient}. For someone else, press New patient.</source>
      <translation>此检查是为 {patient} 记录的。如为其他患者，请按“新患者”。</translation>
    </message>
    <message>
      <source>This exam was saved as “{level}”.</source>
      <translation>此检查保存时的结论为“{level}”。</translation>
    </message>
    <message>
      <source>This exam was saved for the baby of {mother}. Change the mother's ID? For another baby, press New patient instead.</source>
      <translation>此检查已保存在 {mother} 之婴名下。要修改母亲编号吗？如果是另一名婴儿，请改按“新患者”。</translation>
    </message>
    <message>
      <source>This file was recorded for {before}, not {patient}. Check whose it is.</source>
      <translation>此文件是为 {before} 采集的，而不是 {patient}。请核对归属。</translation>
    </message>
    <message>
      <source>This form has no recording yet. Discard what was typed?
{patient}</source>
      <translation>此表单还没有录音。要放弃已填写的内容吗？
{patient}</translation>
    </message>
    <message>
      <source>This is not an hfscope report, or it is damaged.</source>
      <translation>这不是 hfscope 的报告，或报告已损坏。</translation>
    </message>
    <message>
      <source>This model needs a good ECG beside the sound.</source>
      <translation>此模型除心音外还需要质量良好的心电图。</translation>
    </message>
    <message>
      <source>This one ECG lead looks normal, which makes heart failure less likely.</source>
      <translation>这一个导联的心电图看起来正常，心力衰竭的可能性因此降低。</translation>
    </message>
    <message>
      <source>This oximeter is not calibrated. Confirm the value with a clinical oximeter.</source>
      <translation>此血氧仪未经校准。请用医用血氧仪核实数值。</translation>
    </message>
    <message>
      <source>This patient has no other saved exam to compare with.</source>
      <translation>该患者没有其他已保存的检查可供对比。</translation>
    </message>
    <message>
      <source>This patient's exams over time</source>
      <translation>该患者历次检查的变化</translation>
    </message>
    <message>
      <source>This phone could not store the exam. Keep the page open, and send it.</source>
      <translation>本手机无法存储此检查。请保持页面打开并发送。</translation>
    </message>
    <message>
      <source>This phone filters its microphone for speech, which hides heart sounds.</source>
      <translation>本手机会对麦克风做语音滤波，心音会被滤掉。</translation>
    </message>
    <message>
      <source>This recording has no ECG and no heart sound.</source>
      <translation>此记录既没有心电图，也没有心音。</translation>
    </message>
    <message>
      <source>This recording is empty. Choose another to play.</source>
      <translation>此记录为空。请另选一段播放。</translation>
    </message>
    <message>
      <source>This report was made by a newer hfscope. Update hfscope.</source>
      <translation>此报告由更新版本的 hfscope 生成。请更新 hfscope。</translation>
    </message>
    <message>
      <source>This sound could not be prepared. Try it without denoising.</source>
      <translation>无法处理此声音。请关闭降噪后重试。</translation>
    </message>
    <message>
      <source>This sound file holds an ECG, and was read as one. No heart sound was judged.</source>
      <translation>此声音文件的内容是心电图，已按心电图读取。未判断心音。</translation>
    </message>
    <message>
      <source>This stethoscope…</source>
      <translation>本听诊器…</translation>
    </message>
    <message>
      <source>This view raises no alert. Only the result does.</source>
      <translation>此画面不会发出警报，只有结果才会。</translation>
    </message>
    <message>
      <source>Time runs backwards at line {line} of {path}. Sort the rows by time, or split the file there if the logger restarted.</source>
      <translation>{path} 第 {line} 行的时间出现倒退。请按时间排序；若记录仪曾重启，请在该处拆分文件。</translation>
    </message>
    <message>
      <source>Timing</source>
      <translation>时相</translation>
    </message>
    <message>
      <source>To record a site again, select it.</source>
      <translation>如需重新采集某个听诊区，请选中它。</translation>
    </message>
    <message>
      <source>To the hospital's DICOM archive</source>
      <translation>发送到医院的 DICOM 存档服务器</translation>
    </message>
    <message>
      <source>To {title} at {address}, encrypted</source>
      <translation>发送到 {address} 的 {title}（已加密）</translation>
    </message>
    <message>
      <source>To {title} at {address}, not encrypted</source>
      <translation>发送到 {address} 的 {title}（未加密）</translation>
    </message>
    <message>
      <source>Too few clear beats to average. Record for longer.</source>
      <translation>清晰的心搏太少，无法叠加平均。请延长采集时间。</translation>
    </message>
    <message>
      <source>Too many tries. Wait a little, and try again.</source>
      <translation>尝试次数过多。请稍候再试。</translation>
    </message>
    <message>
      <source>Too much of the heart sound was lost in gaps. Check the connection, and record again.</source>
      <translation>心音数据丢失过多。请检查连接后重新采集。</translation>
    </message>
    <message>
      <source>Trained on:</source>
      <translation>训练数据：</translation>
    </message>
    <message>
      <source>Trend</source>
      <translation>趋势</translation>
    </message>
    <message>
      <source>Tricuspid</source>
      <translation>三尖瓣区</translation>
    </message>
    <message>
      <source>Trusted certificate</source>
      <translation>受信任的证书</translation>
    </message>
    <message>
      <source>Try a paper's network</source>
      <translation>试用论文中的网络</translation>
    </message>
    <message>
      <source>Try again</source>
      <translation>重试</translation>
    </message>
    <message>
      <source>Under {limit}% fails at once (AAP 2025).</source>
      <translation>低于 {limit}% 即判为未通过（AAP 2025）。</translation>
    </message>
    <message>
      <source>Undo</source>
      <translation>撤销</translation>
    </message>
    <message>
      <source>Unit</source>
      <translation>单位</translation>
    </message>
    <message>
      <source>Until Stop</source>
      <translation>手动停止</translation>
    </message>
    <message>
      <source>Use headphones: a loudspeaker feeds back</source>
      <translation>请使用耳机：扬声器会引起啸叫</translation>
    </message>
    <message>
      <source>Use that name</source>
      <translation>使用该姓名</translation>
    </message>
    <message>
      <source>Use these devices</source>
      <translation>使用这些设备</translation>
    </message>
    <message>
      <source>Use these models</source>
      <translation>使用这些模型</translation>
    </message>
    <message>
      <source>User</source>
      <translation>用户</translation>
    </message>
    <message>
      <source>VF?</source>
      <translation>室颤？</translation>
    </message>
    <message>
      <source>VT?</source>
      <translation>室速？</translation>
    </message>
    <message>
      <source>Ventricular fibrillation?</source>
      <translation>心室颤动？</translation>
    </message>
    <message>
      <source>Ventricular tachycardia</source>
      <translation>室性心动过速</translation>
    </message>
    <message>
      <source>Ventricular tachycardia?</source>
      <translation>室性心动过速？</translation>
    </message>
    <message>
      <source>Vital signs taken at</source>
      <translation>生命体征测量时间</translation>
    </message>
    <message>
      <source>Vitals, BNP</source>
      <translation>体征、BNP</translation>
    </message>
    <message>
      <source>Volume</source>
      <translation>音量</translation>
    </message>
    <message>
      <source>Votes on {finding}: ▲ for, ○ against</source>
      <translation>{finding}的逐段判定：▲ 阳性，○ 阴性</translation>
    </message>
    <message>
      <source>WAV and CSV in the thesis's Chinese layout</source>
      <translation>WAV 和 CSV（论文的中文格式）</translation>
    </message>
    <message>
      <source>WAV and CSV with English headings, for Excel</source>
      <translation>WAV 和 CSV（英文表头，供 Excel 使用）</translation>
    </message>
    <message>
      <source>Wait until the signals are good.</source>
      <translation>等待信号质量变为良好。</translation>
    </message>
    <message>
      <source>Waveforms</source>
      <translation>波形</translation>
    </message>
    <message>
      <source>Weight</source>
      <translation>体重</translation>
    </message>
    <message>
      <source>What</source>
      <translation>项目</translation>
    </message>
    <message>
      <source>What a model makes of the heart sound. It listens mostly for murmurs.</source>
      <translation>模型对心音的判断，主要针对杂音。</translation>
    </message>
    <message>
      <source>What a model makes of this one lead. LBBB is left bundle-branch block. QRS is the time that the ventricles take to be activated, usually under 120 ms.</source>
      <translation>模型对这一个导联的判断。LBBB 即左束支传导阻滞。QRS 是心室激动所需的时间，通常小于 120 ms。</translation>
    </message>
    <message>
      <source>Wheeze</source>
      <translation>哮鸣音</translation>
    </message>
    <message>
      <source>When</source>
      <translation>时间</translation>
    </message>
    <message>
      <source>When this exam was saved, its result was “{level}”. It has now been analysed again, with the present models.</source>
      <translation>此检查保存时的结果为“{level}”。现已用当前模型重新分析。</translation>
    </message>
    <message>
      <source>Whether the beats are evenly spaced.</source>
      <translation>心搏间隔是否均匀。</translation>
    </message>
    <message>
      <source>Whether the beats are evenly spaced. AF is atrial fibrillation or flutter.</source>
      <translation>心搏间隔是否均匀。房颤指心房颤动或心房扑动。</translation>
    </message>
    <message>
      <source>Whole recording</source>
      <translation>整段记录</translation>
    </message>
    <message>
      <source>Wide</source>
      <translation>宽频</translation>
    </message>
    <message>
      <source>Windows has no pseudo-terminals. Serve on a socket instead.</source>
      <translation>Windows 没有伪终端。请改用套接字提供服务。</translation>
    </message>
    <message>
      <source>Workbench</source>
      <translation>研究工作台</translation>
    </message>
    <message>
      <source>Workbench…</source>
      <translation>研究工作台…</translation>
    </message>
    <message>
      <source>Worse lying flat</source>
      <translation>平卧时加重</translation>
    </message>
    <message>
      <source>Write the archive's address as HOST:PORT.</source>
      <translation>请按 HOST:PORT 的格式填写存档服务器地址。</translation>
    </message>
    <message>
      <source>Yes, this patient</source>
      <translation>是，就是这位患者</translation>
    </message>
    <message>
      <source>You may not open {port}. Run: sudo usermod -aG {group} $USER, then log in again.</source>
      <translation>您无权打开 {port}。请运行：sudo usermod -aG {group} $USER，然后重新登录。</translation>
    </message>
    <message>
      <source>Zoom in (+)</source>
      <translation>放大（+）</translation>
    </message>
    <message>
      <source>Zoom in to see every mark</source>
      <translation>放大后可查看全部标记</translation>
    </message>
    <message>
      <source>Zoom out (−)</source>
      <translation>缩小（−）</translation>
    </message>
    <message>
      <source>[shortened]</source>
      <translation>［已截短］</translation>
    </message>
    <message>
      <source>abnormal</source>
      <translation>异常</translation>
    </message>
    <message>
      <source>at this exam</source>
      <translation>本次检查时</translation>
    </message>
    <message>
      <source>bpm</source>
      <translation>次/分</translation>
    </message>
    <message>
      <source>brltty is running, and may have taken the board's adapter. Unless you use a braille display, run: sudo apt remove brltty</source>
      <translation>brltty 正在运行，可能占用了采集板的转接器。如不使用盲文显示器，请运行：sudo apt remove brltty</translation>
    </message>
    <message>
      <source>connected</source>
      <translation>已连接</translation>
    </message>
    <message>
      <source>connecting</source>
      <translation>正在连接</translation>
    </message>
    <message>
      <source>crackles</source>
      <translation>湿啰音</translation>
    </message>
    <message>
      <source>crackles?</source>
      <translation>湿啰音？</translation>
    </message>
    <message>
      <source>days</source>
      <translation>天</translation>
    </message>
    <message>
      <source>default</source>
      <translation>默认</translation>
    </message>
    <message>
      <source>detected (probability {p:.2f})</source>
      <translation>检出（概率 {p:.2f}）</translation>
    </message>
    <message>
      <source>diastolic</source>
      <translation>舒张期</translation>
    </message>
    <message>
      <source>early systolic</source>
      <translation>收缩早期</translation>
    </message>
    <message>
      <source>ectopic</source>
      <translation>异位</translation>
    </message>
    <message>
      <source>good</source>
      <translation>良好</translation>
    </message>
    <message>
      <source>heard</source>
      <translation>闻及</translation>
    </message>
    <message>
      <source>hfscope stopped before this exam was saved:
{exam}

Recover it?</source>
      <translation>hfscope 在此检查保存之前中止了：
{exam}

要恢复吗？</translation>
    </message>
    <message>
      <source>high</source>
      <translation>高</translation>
    </message>
    <message>
      <source>high: 75 of 82 such patients had acute heart failure</source>
      <translation>属高分：此类患者 82 例中有 75 例为急性心力衰竭</translation>
    </message>
    <message>
      <source>holosystolic</source>
      <translation>全收缩期</translation>
    </message>
    <message>
      <source>hours</source>
      <translation>小时</translation>
    </message>
    <message>
      <source>intermediate</source>
      <translation>中</translation>
    </message>
    <message>
      <source>intermediate or high</source>
      <translation>属中等或高分</translation>
    </message>
    <message>
      <source>intermediate: 55 of 94 such patients had acute heart failure</source>
      <translation>属中等：此类患者 94 例中有 55 例为急性心力衰竭</translation>
    </message>
    <message>
      <source>irregular</source>
      <translation>不齐</translation>
    </message>
    <message>
      <source>loud</source>
      <translation>响亮</translation>
    </message>
    <message>
      <source>low</source>
      <translation>低</translation>
    </message>
    <message>
      <source>low: 2 of 30 such patients had acute heart failure</source>
      <translation>属低分：此类患者 30 例中有 2 例为急性心力衰竭</translation>
    </message>
    <message>
      <source>mid-systolic</source>
      <translation>收缩中期</translation>
    </message>
    <message>
      <source>murmur</source>
      <translation>有杂音</translation>
    </message>
    <message>
      <source>no</source>
      <translation>否</translation>
    </message>
    <message>
      <source>no crackles</source>
      <translation>无湿啰音</translation>
    </message>
    <message>
      <source>no murmur</source>
      <translation>无杂音</translation>
    </message>
    <message>
      <source>no valid value</source>
      <translation>无有效数值</translation>
    </message>
    <message>
      <source>normal</source>
      <translation>正常</translation>
    </message>
    <message>
      <source>not asked</source>
      <translation>未询问</translation>
    </message>
    <message>
      <source>not connected</source>
      <translation>未连接</translation>
    </message>
    <message>
      <source>not detected (probability {p:.2f})</source>
      <translation>未检出（概率 {p:.2f}）</translation>
    </message>
    <message>
      <source>not entered</source>
      <translation>未输入</translation>
    </message>
    <message>
      <source>not heard</source>
      <translation>未闻及</translation>
    </message>
    <message>
      <source>not recorded</source>
      <translation>未采集</translation>
    </message>
    <message>
      <source>not settled</source>
      <translation>尚未确定</translation>
    </message>
    <message>
      <source>pause</source>
      <translation>停搏</translation>
    </message>
    <message>
      <source>points</source>
      <translation>分</translation>
    </message>
    <message>
      <source>poor</source>
      <translation>较差</translation>
    </message>
    <message>
      <source>probability</source>
      <translation>概率</translation>
    </message>
    <message>
      <source>probability {p:.2f}, model {model}</source>
      <translation>概率 {p:.2f}，模型 {model}</translation>
    </message>
    <message>
      <source>probability {p:.2f}, threshold {threshold:.2f}, model {model}</source>
      <translation>概率 {p:.2f}，阈值 {threshold:.2f}，模型 {model}</translation>
    </message>
    <message>
      <source>regular</source>
      <translation>规整</translation>
    </message>
    <message>
      <source>right hand {hand}, foot {foot}</source>
      <translation>右手 {hand}，足 {foot}</translation>
    </message>
    <message>
      <source>soft</source>
      <translation>轻柔</translation>
    </message>
    <message>
      <source>stalled</source>
      <translation>数据中断</translation>
    </message>
    <message>
      <source>systolic</source>
      <translation>收缩期</translation>
    </message>
    <message>
      <source>uncalibrated</source>
      <translation>未校准</translation>
    </message>
    <message>
      <source>under {high:g}</source>
      <translation>低于 {high:g}</translation>
    </message>
    <message>
      <source>unreadable</source>
      <translation>无法读取</translation>
    </message>
    <message>
      <source>unusable</source>
      <translation>不可用</translation>
    </message>
    <message>
      <source>usually absent</source>
      <translation>通常没有</translation>
    </message>
    <message>
      <source>usually clear</source>
      <translation>通常清晰</translation>
    </message>
    <message>
      <source>usually regular</source>
      <translation>通常整齐</translation>
    </message>
    <message>
      <source>weeks</source>
      <translation>周</translation>
    </message>
    <message>
      <source>wheeze?</source>
      <translation>哮鸣音？</translation>
    </message>
    <message>
      <source>wide QRS</source>
      <translation>QRS 增宽</translation>
    </message>
    <message>
      <source>withheld</source>
      <translation>不予判读</translation>
    </message>
    <message>
      <source>years</source>
      <translation>岁</translation>
    </message>
    <message>
      <source>yes</source>
      <translation>是</translation>
    </message>
    <message>
      <source>{address} answers, but not as a DICOM archive. Check the port, whether it uses TLS, and whether it asks for this computer's certificate.</source>
      <translation>{address} 有应答，但不是 DICOM 存档服务器的应答。请检查端口、是否使用 TLS，以及是否要求本机证书。</translation>
    </message>
    <message>
      <source>{address} rejected the call. Check that its AE title is {called}, and that it knows {calling}.</source>
      <translation>{address} 拒绝了连接。请确认其 AE 名称为 {called}，且已登记 {calling}。</translation>
    </message>
    <message>
      <source>{address} takes no waveforms or reports. Ask its administrator.</source>
      <translation>{address} 不接收波形或报告。请联系其管理员。</translation>
    </message>
    <message>
      <source>{baby}: oximetry retest in {n} min, at {time}.</source>
      <translation>{baby}：{n} 分钟后（{time}）复测血氧。</translation>
    </message>
    <message>
      <source>{baby}: oximetry retest is due now, since {time}.</source>
      <translation>{baby}：已到血氧复测时间（{time}），请立即复测。</translation>
    </message>
    <message>
      <source>{board} was unplugged, and may now be another. Is it connected to {patient}?</source>
      <translation>{board}曾被拔出，现在可能已换成另一块。它连接的是 {patient} 吗？</translation>
    </message>
    <message>
      <source>{device} (not plugged in)</source>
      <translation>{device}（未接入）</translation>
    </message>
    <message>
      <source>{device} answers, but sends no samples. Check the wiring of its sensors.</source>
      <translation>{device}有应答，但未发送采样数据。请检查其传感器的接线。</translation>
    </message>
    <message>
      <source>{device} has disconnected. Bring it nearer, or charge it.</source>
      <translation>{device}已断开连接。请将其移近，或为其充电。</translation>
    </message>
    <message>
      <source>{device} has stopped sending. Check its cable and its power.</source>
      <translation>{device}已停止发送数据。请检查其线缆和电源。</translation>
    </message>
    <message>
      <source>{device} is not a serial module. Choose another.</source>
      <translation>{device}不是串口模块。请另选一个。</translation>
    </message>
    <message>
      <source>{device} keeps no steady pace, so intervals will be off. Make its sketch sample on a timer.</source>
      <translation>{device}的采样间隔不稳定，测得的间期会有偏差。请让其程序用定时器采样。</translation>
    </message>
    <message>
      <source>{device} prints several numbers on a line. Make it print only the ECG's count.</source>
      <translation>{device}在一行中输出了多个数字。请让它只输出心电采样值。</translation>
    </message>
    <message>
      <source>{device} sends about {measured} samples a second, not the {stated} that were set. The measured rate is used.</source>
      <translation>{device}每秒约发送 {measured} 个采样点，而非设定的 {stated} 个。现采用实测采样率。</translation>
    </message>
    <message>
      <source>{device} sends neither frames nor one number a line. Check the baud rate, and that this is the ECG board.</source>
      <translation>{device}发送的既不是数据帧，也不是每行一个数字。请检查波特率，并确认这是心电采集板。</translation>
    </message>
    <message>
      <source>{device} sends nothing. Check that the board behind the module is on.</source>
      <translation>{device}未发送任何数据。请确认模块所连的采集板已通电。</translation>
    </message>
    <message>
      <source>{done} of {total} analysed</source>
      <translation>已分析 {done} 项，共 {total} 项</translation>
    </message>
    <message>
      <source>{field}: {problem}</source>
      <translation>{field}：{problem}</translation>
    </message>
    <message>
      <source>{file} does not say how fast it was sampled. How many samples a second did the recorder take? A wrong rate gives a wrong heart rate.</source>
      <translation>{file} 未注明采样率。记录仪每秒采样多少次？采样率有误会导致心率错误。</translation>
    </message>
    <message>
      <source>{finding} ({score})</source>
      <translation>{finding}（{score}）</translation>
    </message>
    <message>
      <source>{finding}: {n} of {total} votes for</source>
      <translation>{finding}：{total} 段中 {n} 段阳性</translation>
    </message>
    <message>
      <source>{first} {n} more waiting.</source>
      <translation>{first}另有 {n} 名等待复测。</translation>
    </message>
    <message>
      <source>{heard} From {age} years it is a sign of heart failure (Johnston 2007).</source>
      <translation>{heard}在 {age} 岁及以上者中，这是心力衰竭的征象（Johnston 2007）。</translation>
    </message>
    <message>
      <source>{heard} It can be normal in the young, and counts as a sign only with an age of {age} years or more on the form.</source>
      <translation>{heard}这在年轻人中可属正常；仅当表单中的年龄为 {age} 岁及以上时才计为征象。</translation>
    </message>
    <message>
      <source>{length} recorded.</source>
      <translation>已采集 {length}。</translation>
    </message>
    <message>
      <source>{length}, of which {share:.0f}% could be read.</source>
      <translation>共 {length}，其中 {share:.0f}% 可判读。</translation>
    </message>
    <message>
      <source>{library} does not load ({cause}). Install hfscope again.</source>
      <translation>{library} 无法加载（{cause}）。请重新安装 hfscope。</translation>
    </message>
    <message>
      <source>{lowest} to {highest}</source>
      <translation>{lowest} 至 {highest}</translation>
    </message>
    <message>
      <source>{model} reports: {label}</source>
      <translation>{model} 的判读项目：{label}</translation>
    </message>
    <message>
      <source>{n:g} days</source>
      <translation>{n:g} 天</translation>
    </message>
    <message>
      <source>{n:g} hours</source>
      <translation>{n:g} 小时</translation>
    </message>
    <message>
      <source>{n:g} weeks</source>
      <translation>{n:g} 周</translation>
    </message>
    <message>
      <source>{n:g} years</source>
      <translation>{n:g} 岁</translation>
    </message>
    <message>
      <source>{n:g}%, uncalibrated</source>
      <translation>{n:g}%（未校准）</translation>
    </message>
    <message>
      <source>{name} is neither a recording nor a simulated heart. Choose from {kinds}.</source>
      <translation>{name} 既不是记录，也不是模拟类型。请从以下选择：{kinds}。</translation>
    </message>
    <message>
      <source>{name} is not as long as {path} says. Copy the record again, or open the WAV by itself.</source>
      <translation>{name} 的时长与 {path} 所述不符。请重新复制该记录，或单独打开此 WAV 文件。</translation>
    </message>
    <message>
      <source>{name} was not used. {problem}</source>
      <translation>未采用{name}。{problem}</translation>
    </message>
    <message>
      <source>{name}, uncalibrated</source>
      <translation>{name}（未校准）</translation>
    </message>
    <message>
      <source>{name}: {value}</source>
      <translation>{name}：{value}</translation>
    </message>
    <message>
      <source>{n} more reasons are shown in hfscope.</source>
      <translation>另有 {n} 条依据，请在 hfscope 中查看。</translation>
    </message>
    <message>
      <source>{n} of {total} recordings are shown.</source>
      <translation>共 {total} 段记录，显示其中 {n} 段。</translation>
    </message>
    <message>
      <source>{n} seconds</source>
      <translation>{n} 秒</translation>
    </message>
    <message>
      <source>{path} and its key cannot be read. Choose matching PEM files without a password.</source>
      <translation>无法读取 {path} 及其私钥。请选择相互匹配且无密码的 PEM 文件。</translation>
    </message>
    <message>
      <source>{path} and the table beside it name different patients. Put each patient's three files in a folder of their own.</source>
      <translation>{path} 与同目录另一表格中的患者姓名不同。请将每位患者的三个文件分别放入单独的文件夹。</translation>
    </message>
    <message>
      <source>{path} belongs with {name}, which is missing. Put both in one folder.</source>
      <translation>{path} 需与 {name} 配套使用，但后者缺失。请将两者放在同一文件夹中。</translation>
    </message>
    <message>
      <source>{path} cannot be written. Choose another place.</source>
      <translation>无法写入 {path}。请选择其他位置。</translation>
    </message>
    <message>
      <source>{path} does not exist. Check its name and folder.</source>
      <translation>{path} 不存在。请检查其名称和所在文件夹。</translation>
    </message>
    <message>
      <source>{path} exists already. Replace it?</source>
      <translation>{path} 已存在。要替换吗？</translation>
    </message>
    <message>
      <source>{path} exists. Choose another name, or pass --overwrite.</source>
      <translation>{path} 已存在。请换一个名称，或加上 --overwrite。</translation>
    </message>
    <message>
      <source>{path} has a device's heading, but is damaged. Export it again.</source>
      <translation>{path} 带有设备的文件头，但已损坏。请重新导出。</translation>
    </message>
    <message>
      <source>{path} has no channel named as a heart sound or an ECG (it has: {found}). Name the channel PCG or ECG.</source>
      <translation>{path} 中没有名为心音或心电的通道（现有：{found}）。请将通道命名为 PCG 或 ECG。</translation>
    </message>
    <message>
      <source>{path} has no column named pcg or ecg. Put those names in its first row.</source>
      <translation>{path} 中没有名为 pcg 或 ecg 的列。请在第一行写上这些列名。</translation>
    </message>
    <message>
      <source>{path} has no column of numbers, so it is not an ECG table. Choose another file.</source>
      <translation>{path} 中没有数字列，因此不是心电表格。请选择其他文件。</translation>
    </message>
    <message>
      <source>{path} has no lead {lead}. Give --lead one of: {choices}.</source>
      <translation>{path} 没有 {lead} 导联。--lead 可选：{choices}。</translation>
    </message>
    <message>
      <source>{path} has {count} columns that could be the ECG. Put the heading ecg over the right one, or give its name or number with --lead.</source>
      <translation>{path} 中有 {count} 列可能是心电图。请在正确的一列上加表头 ecg，或用 --lead 给出其名称或序号。</translation>
    </message>
    <message>
      <source>{path} holds another exam. Choose a new folder.</source>
      <translation>{path} 中已有另一份检查。请选择新的文件夹。</translation>
    </message>
    <message>
      <source>{path} holds more than the limit of {millions} million samples. Cut it into shorter parts.</source>
      <translation>{path} 的采样点数超过 {millions} 百万的上限。请将其分成较短的几段。</translation>
    </message>
    <message>
      <source>{path} holds no ECG. Choose another file.</source>
      <translation>{path} 中没有心电数据。请选择其他文件。</translation>
    </message>
    <message>
      <source>{path} holds no certificate. Choose a PEM file.</source>
      <translation>{path} 中没有证书。请选择 PEM 文件。</translation>
    </message>
    <message>
      <source>{path} holds no samples. Record or copy it again.</source>
      <translation>{path} 中没有采样数据。请重新采集或复制。</translation>
    </message>
    <message>
      <source>{path} is a MATLAB 7.3 file. Save it with -v7.</source>
      <translation>{path} 是 MATLAB 7.3 文件。请用 -v7 保存。</translation>
    </message>
    <message>
      <source>{path} is a folder but not a saved exam. Choose a file in it.</source>
      <translation>{path} 是文件夹，但不是已保存的检查。请选择其中的文件。</translation>
    </message>
    <message>
      <source>{path} is a list of recordings. Pass it with --manifest.</source>
      <translation>{path} 是记录清单。请用 --manifest 传入。</translation>
    </message>
    <message>
      <source>{path} is an interrupted EDF+ recording. Export each continuous part by itself.</source>
      <translation>{path} 是不连续的 EDF+ 记录。请将各连续部分分别导出。</translation>
    </message>
    <message>
      <source>{path} is an old workbook or a ZIP file. Save it as xlsx or CSV, or unpack it.</source>
      <translation>{path} 是旧版工作簿或 ZIP 文件。请另存为 xlsx 或 CSV，或先解压。</translation>
    </message>
    <message>
      <source>{path} is compressed. Export it uncompressed.</source>
      <translation>{path} 经过压缩。请以不压缩的方式导出。</translation>
    </message>
    <message>
      <source>{path} is damaged or cut short. Copy or export it again.</source>
      <translation>{path} 已损坏或不完整。请重新复制或导出。</translation>
    </message>
    <message>
      <source>{path} is damaged or is not an hfscope exam. Restore it from a backup, or open the WAV and CSV files beside it.</source>
      <translation>{path} 已损坏，或不是 hfscope 的检查。请从备份还原，或打开其旁边的 WAV 和 CSV 文件。</translation>
    </message>
    <message>
      <source>{path} is damaged. Delete it, and send its exam again.</source>
      <translation>{path} 已损坏。请将其删除，并重新发送该检查。</translation>
    </message>
    <message>
      <source>{path} is empty. Record or copy it again.</source>
      <translation>{path} 为空。请重新采集或复制。</translation>
    </message>
    <message>
      <source>{path} is larger than the limit of {limit} MB. Cut it into shorter parts.</source>
      <translation>{path} 超过 {limit} MB 的大小上限。请将其分成较短的几段。</translation>
    </message>
    <message>
      <source>{path} is longer than the limit of {hours} hours. Cut it into shorter parts.</source>
      <translation>{path} 超过 {hours} 小时的时长上限。请将其分成较短的几段。</translation>
    </message>
    <message>
      <source>{path} is not a file. Choose a recording.</source>
      <translation>{path} 不是文件。请选择一段记录。</translation>
    </message>
    <message>
      <source>{path} is not a recording that hfscope reads. Use {formats}.</source>
      <translation>{path} 不是 hfscope 能读取的记录。请使用 {formats}。</translation>
    </message>
    <message>
      <source>{path} is not a single heart sound, so no ECG can be paired with it. Open it by itself.</source>
      <translation>{path} 不是单独的一段心音，因此无法与心电配对。请单独打开。</translation>
    </message>
    <message>
      <source>{path} is not a sound file, or is damaged. Save it as WAV.</source>
      <translation>{path} 不是声音文件，或已损坏。请另存为 WAV。</translation>
    </message>
    <message>
      <source>{path} is not a valid WFDB record, or its signal file is cut short. Copy all of the record's files again.</source>
      <translation>{path} 不是有效的 WFDB 记录，或其信号文件不完整。请重新复制该记录的全部文件。</translation>
    </message>
    <message>
      <source>{path} is not a valid {kind} file. Copy or export it again.</source>
      <translation>{path} 不是有效的 {kind} 文件。请重新复制或导出。</translation>
    </message>
    <message>
      <source>{path} is not an exam in the archive {archive}. List the archive again.</source>
      <translation>{path} 不是档案库 {archive} 中的检查。请重新列出档案库内容。</translation>
    </message>
    <message>
      <source>{path} is read-only or not yours to write to. Choose another place.</source>
      <translation>{path} 为只读，或您没有写入权限。请选择其他位置。</translation>
    </message>
    <message>
      <source>{path} itself gives {own:.4g} Hz, but {given:.4g} Hz was asked for. Leave out --ecg-rate, or correct the file.</source>
      <translation>{path} 自身给出的采样率为 {own:.4g} Hz，但指定的是 {given:.4g} Hz。请去掉 --ecg-rate，或更正文件。</translation>
    </message>
    <message>
      <source>{path} lists no recordings. Add a row for each.</source>
      <translation>{path} 未列出任何记录。请为每段记录添加一行。</translation>
    </message>
    <message>
      <source>{path} names no sound format. End it in .wav or .flac.</source>
      <translation>{path} 未指明声音格式。请以 .wav 或 .flac 结尾。</translation>
    </message>
    <message>
      <source>{path} states no sample rate and has no column of times. Give the rate in Hz with --ecg-rate.</source>
      <translation>{path} 未注明采样率，也没有时间列。请用 --ecg-rate 指定采样率（Hz）。</translation>
    </message>
    <message>
      <source>{path} states {stated:.4g} Hz, but its times give {timed:.4g} Hz. Delete whichever is wrong.</source>
      <translation>{path} 注明的采样率为 {stated:.4g} Hz，但按其时间列算得 {timed:.4g} Hz。请删除有误的一项。</translation>
    </message>
    <message>
      <source>{path} uses lossy bimodal compression. Export it without.</source>
      <translation>{path} 使用了有损的双模压缩。请以不使用该压缩的方式导出。</translation>
    </message>
    <message>
      <source>{path} was a saved exam, but its exam.json is gone. Restore that from a backup, or open the WAV and CSV files one by one.</source>
      <translation>{path} 原是已保存的检查，但其 exam.json 已丢失。请从备份恢复，或逐个打开 WAV 和 CSV 文件。</translation>
    </message>
    <message>
      <source>{path} was changed or damaged after the exam was saved. Restore it from a backup, or open that file by itself.</source>
      <translation>{path} 在检查保存后被改动或损坏。请从备份还原，或单独打开该文件。</translation>
    </message>
    <message>
      <source>{path} was saved by a newer hfscope, in format version {version}. Update hfscope to open it.</source>
      <translation>{path} 由更新版本的 hfscope 保存（格式版本 {version}）。请更新 hfscope 后再打开。</translation>
    </message>
    <message>
      <source>{path} was written by a newer hfscope. Update hfscope to change it.</source>
      <translation>{path} 由更新版本的 hfscope 写入。请更新 hfscope 后再修改。</translation>
    </message>
    <message>
      <source>{path} would have {rate:.4g} samples a second, which no ECG has. Give the true rate in Hz with --ecg-rate.</source>
      <translation>按此推算，{path} 每秒有 {rate:.4g} 个采样点，心电图不可能如此。请用 --ecg-rate 指定实际采样率（Hz）。</translation>
    </message>
    <message>
      <source>{percent}% of the samples are lost on the way. Use a shorter cable, come nearer, or close other programs.</source>
      <translation>{percent}% 的采样点在传输中丢失。请换用较短的线缆、靠近一些，或关闭其他程序。</translation>
    </message>
    <message>
      <source>{port} does not open as a serial port at {baud} baud. Check its name and the baud rate.</source>
      <translation>无法以 {baud} 波特率打开串口 {port}。请检查端口名称和波特率。</translation>
    </message>
    <message>
      <source>{port} is busy. Close the program that is using it, such as a serial monitor.</source>
      <translation>{port} 正被占用。请关闭正在使用它的程序（如串口监视器）。</translation>
    </message>
    <message>
      <source>{problem}

The exam is still here. Save it in another place, such as a USB stick?</source>
      <translation>{problem}

此检查仍然保留。要保存到其他位置（如 U 盘）吗？</translation>
    </message>
    <message>
      <source>{problem} The recording goes on in memory: save it as soon as it ends.</source>
      <translation>{problem}采集仍在内存中继续：请在结束后立即保存。</translation>
    </message>
    <message>
      <source>{problem} What was recorded is kept.</source>
      <translation>{problem}已采集的部分已保留。</translation>
    </message>
    <message>
      <source>{rate:.0f} bpm</source>
      <translation>{rate:.0f} 次/分</translation>
    </message>
    <message>
      <source>{rate} samples a second, with no fault.</source>
      <translation>每秒 {rate} 个采样点，未见异常。</translation>
    </message>
    <message>
      <source>{result} is above {high} pg/mL: acute heart failure is likely ({source}).</source>
      <translation>{result}，高于 {high} pg/mL：急性心力衰竭的可能性大（{source}）。</translation>
    </message>
    <message>
      <source>{result} is below {low} pg/mL: acute heart failure is unlikely ({source}).</source>
      <translation>{result}，低于 {low} pg/mL：急性心力衰竭的可能性小（{source}）。</translation>
    </message>
    <message>
      <source>{result} is not known to be below {low} pg/mL (unlikely) or above {high} pg/mL (likely), so it decides nothing ({source}).</source>
      <translation>{result}，不能确定低于 {low} pg/mL（可能性小）或高于 {high} pg/mL（可能性大），因此无法据此判断（{source}）。</translation>
    </message>
    <message>
      <source>{result} {caution}</source>
      <translation>{result}{caution}</translation>
    </message>
    <message>
      <source>{site} {number}</source>
      <translation>{site} {number}</translation>
    </message>
    <message>
      <source>{site}, {seconds:.1f} s. Sound: {sound}. ECG: {ecg}.</source>
      <translation>{site}，{seconds:.1f} 秒。声音：{sound}。心电图：{ecg}。</translation>
    </message>
    <message>
      <source>{site}: done</source>
      <translation>{site}：已完成</translation>
    </message>
    <message>
      <source>{site}: retake</source>
      <translation>{site}：需重采</translation>
    </message>
    <message>
      <source>{site}: {advice}</source>
      <translation>{site}：{advice}</translation>
    </message>
    <message>
      <source>{state}

Save it for this patient?
{patient}</source>
      <translation>{state}

要保存在此患者名下吗？
{patient}</translation>
    </message>
    <message>
      <source>{text} ({n} episodes)</source>
      <translation>{text}（共 {n} 次）</translation>
    </message>
    <message>
      <source>{value:g} breaths a minute. Get help now.</source>
      <translation>呼吸每分钟 {value:g} 次。立即呼救。</translation>
    </message>
    <message>
      <source>{value:g}% (uncalibrated)</source>
      <translation>{value:g}%（未校准）</translation>
    </message>
    <message>
      <source>{values} {why}</source>
      <translation>{values}{why}</translation>
    </message>
    <message>
      <source>{written} Exams left out: {n}. {problem}</source>
      <translation>{written}有 {n} 份检查未导出。{problem}</translation>
    </message>
    <message>
      <source>“{name}” could be any of {names}. Choose one.</source>
      <translation>“{name}”可能是 {names} 中的任何一个。请选择其一。</translation>
    </message>
    <message>
      <source>“{name}” does not open. Close other programs that use it, and allow this one to use the microphone.</source>
      <translation>无法打开“{name}”。请关闭其他正在使用它的程序，并允许本程序使用麦克风。</translation>
    </message>
    <message>
      <source>“{name}” does not play. Close other programs that use it.</source>
      <translation>“{name}”无法播放。请关闭其他正在使用它的程序。</translation>
    </message>
    <message>
      <source>“{name}” has {has} of the {wanted} inputs asked for. Choose fewer channels.</source>
      <translation>需要 {wanted} 路输入，但“{name}”只有 {has} 路。请减少通道数。</translation>
    </message>
    <message>
      <source>“{text}” could mean {large:.10g} or {small:.10g}. Type it without the point.</source>
      <translation>“{text}”可能指 {large:.10g}，也可能指 {small:.10g}。请去掉小数点后重新输入。</translation>
    </message>
    <message>
      <source>“{text}” is neither yes nor no.</source>
      <translation>“{text}”既不是“是”也不是“否”。</translation>
    </message>
    <message>
      <source>“{text}” is not a BNP value. Type a number such as 450, &lt;5 or &gt;35000, in pg/mL, ng/L or pmol/L.</source>
      <translation>“{text}”不是有效的 BNP 值。请输入 450、&lt;5 或 &gt;35000 这样的数值，单位为 pg/mL、ng/L 或 pmol/L。</translation>
    </message>
    <message>
      <source>“{text}” is not a number. Type digits only.</source>
      <translation>“{text}”不是数字。请只输入数字。</translation>
    </message>
    <message>
      <source>“{text}” is not a past time. Type 14:30 or 2026-03-04 14:30.</source>
      <translation>“{text}”不是过去的时间。请输入 14:30 或 2026-03-04 14:30。</translation>
    </message>
    <message>
      <source>“{text}” is not female, male or other.</source>
      <translation>“{text}”不是 female、male 或 other。</translation>
    </message>
    <message>
      <source>“{text}” is outside {low:.10g} to {high:.10g}. Check the value and its unit.</source>
      <translation>“{text}”超出 {low:.10g}～{high:.10g} 的范围。请核对数值及其单位。</translation>
    </message>
    <message>
      <source>“{value}” is not one of: {choices}.</source>
      <translation>“{value}”不在可选范围内：{choices}。</translation>
    </message>
    <message>
      <source>‼ alert, ◆ atrial fibrillation, bars: ectopic beats</source>
      <translation>‼ 警报，◆ 心房颤动，柱形：异位搏动</translation>
    </message>
    <message>
      <source>↑ Breathe in</source>
      <translation>↑ 吸气</translation>
    </message>
    <message>
      <source>↓ Breathe out</source>
      <translation>↓ 呼气</translation>
    </message>
    <message>
      <source>■ Pause</source>
      <translation>■ 暂停</translation>
    </message>
    <message>
      <source>▲ Hear evidence</source>
      <translation>▲ 听阳性片段</translation>
    </message>
    <message>
      <source>▲ for, ○ against</source>
      <translation>▲ 阳性，○ 阴性</translation>
    </message>
    <message>
      <source>▲ for, ○ against. Tap a vote to hear it.</source>
      <translation>▲ 阳性，○ 阴性。点按可试听该段。</translation>
    </message>
    <message>
      <source>► Listen</source>
      <translation>► 播放</translation>
    </message>
  </context>
</TS>
