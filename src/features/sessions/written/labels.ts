// What people call the parts of a handoff. The patterns match a heading or a field's key as `titleKey` gives it.

export const TASK =
  /^((current|active|last) (task|work|focus|work focus|objective)s?( ?[(:—–-].*)?$|(task|focus|working on|last worked on)$|текущ\S+ (фокус|задач)|foco atual|enfoque actual|(当前|當前|目前)(活跃|活躍)?(任务|任務|焦点|焦點|工作|重点)|現在の(タスク|作業|フォーカス|焦点)|현재 ?(작업|초점|포커스))/;
/** These tell the task only where nothing else does. */
export const SITUATION =
  /^((session )?(goal|objective|summary)|tl;?dr|(current|project) (state|status)|where (we|things) (are|stand|left off)|last completed task|status$|what (was|we|i) (just )?(done|did|completed|accomplished|changed)|completed this session|последняя|(执行|執行)?摘要|(当前|當前|目前)(状态|狀態|进度|進度)|現在の状[態況]|현재 ?(상태|상황))/;

/** The clearest first. */
export const NEXT = [
  /^(next\b(?! session prompt|\.js)|(immediate|recommended|suggested|planned|possible|potential)( \w+)? (next|actions)\b|.*\b(next (steps?|actions?)\b|for (the )?next session)|what\b.{0,25} next\b|up next|action items|do (this|these) (first|next)|下一步|下一階段|下一阶段|即将|即將|接下来|接下來|[后後][续續](工作|任|步|计|計)|次の(ステップ|作業|タスク|アクション)|次(に|回)やる|다음 ?(단계|작업|할 ?일|세션)|pr[oó]xim[oa]s? (pas|etapa)|prochaines? [ée]tape|n[äa]chste schritte|(\S+ )?следующие (шаги|задачи|приоритеты)|siguientes pasos|prossimi passi)/,
  /^((remaining|pending|outstanding|open|unfinished) (work|tasks?|items|steps)|(work )?remaining$|pending$|to[ -]?dos?\b|.*[/&] to[ -]?dos?$|(issues|bugs|things) to (fix|do)|still to do|待[处處]理|what(['’]s| is) (left|remaining)|what remains|待[办辦]|未完成|残(り|タスク|作業|課題)|남은 ?(작업|일)|할 ?일|pend[eê]n)/,
  /^(future work|follow.?ups?|(resume|start) here|how to (resume|continue))/,
];

export const UPDATED =
  /^((last|auto)[ _-]?(updated?|modified|saved)|updated([ _](at|on))?|saved|ended|timestamp|最[后後終终]更新(日|時間|时间|日期|日時)?|更新(日|時間|时间|日期|日時)|(최종|마지막) ?(업데이트|수정|갱신)일?|[uú]ltima atualiza\S+|[uú]ltima actualizaci.n|derni[eè]re mise . jour)$/;
/** Further down, such a field is the date of a decision or a release. */
export const DATE =
  /^((session |handoff )?date|created([ _]at)?|generated|written|as of|stand|生成(時間|时间)|日期|日付|作成日|날짜|작성일|fecha|data|datum|дата)$/;

/** What a form holds until somebody fills it in. */
export const PLACEHOLDER =
  /^(none( yet)?|not recorded|unknown|n\/a|tbd|todo|to be (filled|determined).*|なし|无|無|없음)\W*$|^(\([^()]*\)|\[[^[\]]*\]|<[^<>]*>|\{.*\}|[.…_-]+)$/i;
