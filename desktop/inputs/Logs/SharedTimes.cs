namespace RelayBc.Inputs.Logs;

/// <summary>Spreads the rows that share a time evenly through one tick of the log's clock.</summary>
internal static class SharedTimes
{
    /// <summary>The tick is the shortest step, but no more than a second unless the clock shows only minutes.</summary>
    public static double TickSeconds(double shortestStep) => shortestStep == 60 ? 60 : Math.Min(1, shortestStep);

    public static IEnumerable<LogRow> Spread(IEnumerable<LogRow> rows, double tickSeconds)
    {
        List<LogRow> sharing = [];
        foreach (LogRow? next in rows.Select(row => (LogRow?)row).Append(null))
        {
            if (sharing.Count > 0 && next?.Seconds != sharing[0].Seconds)
            {
                for (int i = 0; i < sharing.Count; i++)
                {
                    yield return sharing[i] with { Seconds = sharing[i].Seconds + tickSeconds * i / sharing.Count };
                }

                sharing.Clear();
            }

            sharing.Add(next.GetValueOrDefault());
        }
    }
}
