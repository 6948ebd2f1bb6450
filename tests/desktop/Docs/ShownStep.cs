using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace RelayBc.Tests.Docs;

/// <summary>A command in the manual, and the lines of its output that are shown there.</summary>
internal sealed partial record ShownStep(string Command, string[] Lines)
{
    // Another compiler gives slightly other instruction counts, and so a slightly different simulation.
    private const double NearNumbers = 0.03;

    // Output that comes through a port depends on real time.
    private const double AnyNumbers = double.PositiveInfinity;

    private const string FromCheckout = "dotnet run --project simulator --";

    /// <summary>Why the tests do not run it, as the page says. Null if they must.</summary>
    public string? ReasonNotRun { get; init; }

    /// <summary>The program and its arguments, without a closing ampersand or redirection.</summary>
    public string[] Words =>
    [
        .. CommandLineParser.SplitCommandLine(Command.Replace(FromCheckout, "relaybc").Replace("--port=", "--port "))
            .TakeWhile(word => word is not ("&" or ">")),
    ];

    public bool InBackground => Command.EndsWith(" &", StringComparison.Ordinal);

    public string? RedirectedTo => Command.Split(" > ").ElementAtOrDefault(1);

    private double Tolerance => Words switch
    {
        var words when words.Contains("--port") => AnyNumbers,
        ["relaybc", not ("simulate" or "sweep"), ..] => 0,
        _ => NearNumbers,
    };

    public static ShownStep Of(string command, string output)
        => new(command.Replace('\n', ' '), [.. output.Split('\n').Where(line => line is not ("" or "..."))]);

    /// <summary>
    /// Each shown line must be in the output, in order, with its numbers within a relative tolerance.
    /// </summary>
    public void AssertShows(string output)
    {
        double tolerance = Tolerance;
        IEnumerable<string> rest = output.Split('\n');
        foreach (string shown in Lines)
        {
            rest = [.. rest.SkipWhile(line => !Agree(shown, line, tolerance))];
            Assert.IsNotEmpty(rest, $"`{Command}` did not print:\n{shown}\nIt printed:\n{output}");
        }
    }

    private static bool Agree(string shown, string printed, double tolerance)
        => WithoutNumbers(shown) == WithoutNumbers(printed)
            && Numbers(shown).Zip(Numbers(printed)).All(pair => AreNear(pair.First, pair.Second, tolerance));

    private static bool AreNear(double shown, double printed, double tolerance)
        => tolerance == AnyNumbers || Math.Abs(shown - printed) <= tolerance * Math.Abs(shown);

    private static string WithoutNumbers(string line) => Spaces().Replace(Number().Replace(line.Trim(), "#"), " ");

    private static IEnumerable<double> Numbers(string line)
        => Number().Matches(line).Select(number => double.Parse(number.Value));

    [GeneratedRegex(@"[-+]?\d+(\.\d+)?")]
    private static partial Regex Number();

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();
}
