using System.Text.Json;
using RelayBc.Hal.Protocol;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Controllers;

namespace RelayBc.Simulator.Controllers;

/// <summary>The controller of `simulate --controller`: a line of JSON each way for every block.</summary>
internal sealed class ProgramController(ChildProgram program, Profile profile) : IController
{
    private const int QuotedLength = 80;

    private static readonly string[] Fields = ["m", "p0_w", "p1_w", "beta", "bits", "tag"];

    public Request Answer(long block, Report report)
    {
        string place = $"{ChildProgram.Flag}, block {block}";
        string line = program.Exchange(ReportLine.Of(block, report, profile), place);
        try
        {
            using JsonDocument answer = JsonDocument.Parse(line);
            return RequestIn(answer.RootElement);
        }
        catch (Exception e) when (e is JsonException or FormatException or InvalidOperationException)
        {
            string cause = e is FormatException
                ? e.Message
                : "the answer is not one line with a JSON object; print anything else to standard error";
            string quoted = line.Length > QuotedLength ? $"{line[..QuotedLength]}..." : line;
            throw new InputException(place, $"{cause}. It was: {PrintableWriter.OneLine(quoted, ' ')}");
        }
    }

    private static Request RequestIn(JsonElement answer)
    {
        if (answer.EnumerateObject().Select(field => field.Name).Except(Fields).Any())
        {
            throw new FormatException($"the answer has a field other than {string.Join(", ", Fields)}");
        }

        int m = Whole(answer, "m", required: true);
        return new Request(
            m,
            Number(answer, "p0_w", required: m != 0),
            Number(answer, "p1_w"),
            Number(answer, "beta", required: m != 0),
            Whole(answer, "bits"),
            Whole(answer, "tag"));
    }

    private static double Number(JsonElement answer, string name, bool required = false)
    {
        if (!answer.TryGetProperty(name, out JsonElement field))
        {
            return required ? throw new FormatException($"the answer has no {name}") : 0;
        }

        return field.ValueKind == JsonValueKind.Number && field.TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw new FormatException($"{name} is not a finite number");
    }

    /// <summary>A number too large for its type saturates, and then breaks its limit.</summary>
    private static int Whole(JsonElement answer, string name, bool required = false)
    {
        double value = Number(answer, name, required);
        return double.IsInteger(value) ? (int)value : throw new FormatException($"{name} is not a whole number");
    }
}
