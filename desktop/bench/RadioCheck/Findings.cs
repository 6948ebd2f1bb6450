namespace RelayBc.Bench.RadioCheck;

/// <summary>In rising order of weight.</summary>
internal enum Result
{
    NotTried,
    Pass,
    Fail,
}

/// <summary>A result, with what was seen or why nothing could be.</summary>
internal sealed record Verdict(Result Result, string Seen)
{
    public static Verdict Pass(string seen) => new(Result.Pass, seen);

    public static Verdict Fail(string seen) => new(Result.Fail, seen);

    public static Verdict NotTried(string why) => new(Result.NotTried, why);

    /// <summary>For a rule with several cases: the first that does not pass speaks for it.</summary>
    public static Verdict OfAll(IEnumerable<Verdict> cases, string passed)
        => cases.FirstOrDefault(verdict => verdict.Result != Result.Pass) ?? Pass(passed);
}

/// <summary>The weightiest verdict so far on each rule.</summary>
internal sealed class Findings
{
    private readonly Dictionary<Rule, Verdict> _verdicts = [];

    public Verdict this[Rule rule] => _verdicts[rule];

    public IEnumerable<Rule> With(Result result) => Rule.All.Where(rule => _verdicts[rule].Result == result);

    public bool Failed(Rule rule) => _verdicts.GetValueOrDefault(rule)?.Result == Result.Fail;

    public void Add(Rule rule, Verdict verdict)
    {
        if (!_verdicts.TryGetValue(rule, out Verdict? known) || verdict.Result > known.Result)
        {
            _verdicts[rule] = verdict;
        }
    }

    /// <summary>Runs a trial, unless its rule has failed already or it relies on one that has.</summary>
    public void Try(Rule rule, Func<Verdict> trial, params Rule[] needs)
    {
        if (!Failed(rule))
        {
            Add(rule, needs.FirstOrDefault(Failed) is { } broken ? Needs(broken) : trial());
        }
    }

    /// <summary>Takes back the failures that a broken rule explains.</summary>
    public void Excuse(IEnumerable<Rule> rules, Rule broken)
    {
        foreach (Rule rule in rules.Where(Failed))
        {
            _verdicts[rule] = Needs(broken);
        }
    }

    private static Verdict Needs(Rule broken) => Verdict.NotTried($"it relies on \"{broken.Name}\"");
}
