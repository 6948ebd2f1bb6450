namespace RelayBc.Hal.Board
{
    /// <summary>A link that can be reopened, for a driver whose receive buffer can get out of step.</summary>
    internal interface IReopenable
    {
        /// <summary>Restarts the driver, and drops the unread bytes. It may allocate, and throw.</summary>
        void Reopen();
    }
}
