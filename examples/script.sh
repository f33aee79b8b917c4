#!/bin/bash
password=secret
echo "$password" | sha256sum
