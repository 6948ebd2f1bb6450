namespace RelayBc.Hal.Settings
{
    /// <summary>A rule that settings break, and the profile key to blame.</summary>
    internal sealed class SettingsProblem
    {
        /// <summary>Such as "link.subframes".</summary>
        public readonly string Key;

        /// <summary>Whether the key's value is outside a stated range, as opposed to breaking another rule.</summary>
        public readonly bool IsOutOfRange;

        private readonly string _complaint;

        /// <param name="complaint">The rest of a sentence that starts with the key.</param>
        public SettingsProblem(string key, string complaint, bool isOutOfRange = false)
        {
            Key = key;
            IsOutOfRange = isOutOfRange;
            _complaint = complaint;
        }

        public string Message => Key + " " + _complaint;
    }
}
