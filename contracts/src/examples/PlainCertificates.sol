// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

/// @title The least that Holdfast can follow: two functions and one event, open to anyone
contract PlainCertificates {
    struct Entry {
        string certType;
        uint256 timestamp;
    }

    mapping(string hash => Entry) private _entries;

    event CertificateStored(string hash, string certType, uint256 timestamp);

    function storeCertificate(string calldata hash, string calldata certType) external {
        _entries[hash] = Entry(certType, block.timestamp);
        emit CertificateStored(hash, certType, block.timestamp);
    }

    function getCertificate(string calldata hash) external view returns (string memory, string memory, uint256, bool) {
        Entry storage entry = _entries[hash];
        return (hash, entry.certType, entry.timestamp, entry.timestamp != 0);
    }
}
